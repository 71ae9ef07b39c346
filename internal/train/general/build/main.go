// Command build makes the general model of each language and the attested words, from open data.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// mostWords and mostPairs keep a model near 1 MB.
const mostWords, mostPairs = 150_000, 110_000

func main() {
	data := flag.String("data", "", "the folder of the data sets")
	out := flag.String("out", "internal/train/general/models", "the folder to write")
	scowl := flag.String("scowl", "/usr/share/dict", "the folder of SCOWL's word lists")
	packs := flag.String("packs", "languages", "the folder of the packs, for the characters of Chinese")
	onlyChinese := flag.Bool("only-chinese", false, "build nothing else")
	flag.Parse()
	if *data == "" {
		log.Fatal("give the data folder: --data FOLDER")
	}
	err := buildChinese(filepath.Join(*data, "zh/open"), filepath.Join(*out, "zh.gz"),
		filepath.Join(*packs, "zh", lang.CharactersFile))
	if err != nil {
		log.Fatal(err)
	}
	if *onlyChinese {
		return
	}
	if err := buildAttested(*data, *scowl, filepath.Join(*out, general.AttestedFile)); err != nil {
		log.Fatal(err)
	}
	for _, code := range lang.Codes() {
		if err := build(code, *data, filepath.Join(*out, code+".gz")); err != nil {
			log.Fatal(err)
		}
	}
}

func build(code, data, path string) error {
	pack, err := lang.For(code)
	if err != nil || pack.General != "" {
		return err
	}
	existing := func(paths ...string) []string {
		for i := range paths {
			paths[i] = filepath.Join(data, paths[i])
		}
		return slices.DeleteFunc(paths, func(path string) bool {
			_, err := os.Stat(path)
			return err != nil
		})
	}
	folder := "languages/" + code
	c, err := corpus.Read(pack, corpus.Sources{
		Counts:    existing(folder+"/words.txt", folder+"/book-words.txt", "counts/"+code+"-words.txt"),
		Reference: existing(folder + "/sentences.txt"),
	})
	if err != nil {
		return fmt.Errorf("%s: %w", code, err)
	}
	// No Hunspell dictionary helps to clean the lists, since their licences differ.
	return atomicfile.Write(path, summarise(c, knowledge.ListTyposOf(c)).Write)
}

// summarise returns the commonest words and pairs of a corpus, without its typos.
func summarise(c *corpus.Corpus, typos map[uint32]uint32) *general.Model {
	// The sentences are few, so they only add the words that the lists lack, as rare ones.
	const perBillion, sentenceWeight = 1e9, 0.02
	lists, sentences := c.Tallies[lm.Counts], c.Tallies[lm.Reference]
	listTotal, sentenceTotal := lists.Total(), max(sentences.Total(), 1)
	counts := map[uint32]float64{}
	for id := lexicon.FirstWord; int(id) < c.Lexicon.Len(); id++ {
		word := c.Lexicon.Word(id)
		if !slices.ContainsFunc(word, alphabet.IsDigit) && slices.ContainsFunc(word, c.Pack.Native) {
			counts[cmp.Or(typos[id], id)] += perBillion * (lists.Count(id)/listTotal +
				sentenceWeight*sentences.Count(id)/sentenceTotal)
		}
	}
	ids := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	ids = slices.DeleteFunc(ids[:min(len(ids), mostWords)], func(id uint32) bool { return counts[id] < 1 })
	slices.Sort(ids)
	m, index := &general.Model{}, map[uint32]int{}
	speller := dictionary.Dictionary{Pack: c.Pack, Lexicon: c.Lexicon, Spellings: c.Spellings}
	for i, id := range ids {
		m.Words, index[id] = append(m.Words, general.Word{Text: speller.Spell(c.Lexicon.Word(id)), Count: counts[id]}), i
	}
	pairs := slices.DeleteFunc(slices.Clone(sentences.Pairs), func(pair ngram.PairCount) bool {
		first, second := pair.Words()
		_, hasFirst := index[first]
		_, hasSecond := index[second]
		return !hasFirst || !hasSecond
	})
	slices.SortStableFunc(pairs, func(a, b ngram.PairCount) int { return cmp.Compare(b.Count, a.Count) })
	for _, pair := range ngram.SumPairs(pairs[:min(len(pairs), mostPairs)]) {
		// Most pairs that were seen once will not be seen again, so each gives up this much of a sighting.
		const discount = 0.75
		first, second := pair.Words()
		word := &m.Words[index[first]]
		word.Next = append(word.Next,
			general.Pair{Word: index[second], Share: (pair.Count - discount) / max(sentences.Count(first), pair.Count)})
	}
	return m
}
