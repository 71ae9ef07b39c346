import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.apache.commons.codec.language.DoubleMetaphone;
import org.apache.commons.codec.language.Soundex;

/** Prints, for each line of stdin, Commons Codec's primary Double Metaphone code and its Soundex code. */
public class Reference {
    public static void main(String[] args) throws IOException {
        DoubleMetaphone metaphone = new DoubleMetaphone();
        metaphone.setMaxCodeLen(1000);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        StringBuilder out = new StringBuilder();
        for (String word = in.readLine(); word != null; word = in.readLine()) {
            out.append(metaphone.doubleMetaphone(word, false)).append('\t');
            out.append(Soundex.US_ENGLISH.soundex(word)).append('\n');
        }
        System.out.print(out);
    }
}
