import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.spell.DirectSpellChecker;
import org.apache.lucene.search.spell.SuggestMode;
import org.apache.lucene.search.spell.SuggestWord;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/** `index FOLDER` indexes the lines of standard input; `correct FOLDER` corrects them with DirectSpellChecker. */
public final class LucenePeer {
    private static final String FIELD = "text";
    private static final Analyzer ANALYZER = new StandardAnalyzer();

    public static void main(String[] args) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try (Directory folder = FSDirectory.open(Path.of(args[1]))) {
            if (args[0].equals("index")) {
                index(in, folder);
            } else {
                correctAll(in, DirectoryReader.open(folder));
            }
        }
    }

    private static void index(BufferedReader in, Directory folder) throws IOException {
        try (IndexWriter writer = new IndexWriter(folder, new IndexWriterConfig(ANALYZER))) {
            for (String line; (line = in.readLine()) != null; ) {
                Document document = new Document();
                document.add(new TextField(FIELD, line, Field.Store.NO));
                writer.addDocument(document);
            }
            writer.forceMerge(1);
        }
    }

    private static void correctAll(BufferedReader in, IndexReader index) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(System.out, UTF_8));
        DirectSpellChecker checker = new DirectSpellChecker();
        checker.setMinPrefix(0);
        checker.setAccuracy(0.7f);
        for (String query; (query = in.readLine()) != null; ) {
            out.write(correct(query, checker, index) + "\n");
            if (!in.ready()) {
                out.flush();
            }
        }
    }

    /** Replaces each unknown word by its first suggestion, and leaves numbers and codes alone. */
    private static String correct(String query, DirectSpellChecker checker, IndexReader index) throws IOException {
        StringBuilder answer = new StringBuilder();
        int copied = 0;
        try (TokenStream tokens = ANALYZER.tokenStream(FIELD, query)) {
            CharTermAttribute word = tokens.addAttribute(CharTermAttribute.class);
            OffsetAttribute place = tokens.addAttribute(OffsetAttribute.class);
            tokens.reset();
            while (tokens.incrementToken()) {
                if (!word.chars().allMatch(Character::isLetter)) {
                    continue;
                }
                Term term = new Term(FIELD, word.toString());
                SuggestWord[] found = checker.suggestSimilar(term, 1, index, SuggestMode.SUGGEST_WHEN_NOT_IN_INDEX);
                if (found.length > 0) {
                    answer.append(query, copied, place.startOffset()).append(found[0].string);
                    copied = place.endOffset();
                }
            }
            tokens.end();
        }
        return answer.append(query, copied, query.length()).toString();
    }
}
