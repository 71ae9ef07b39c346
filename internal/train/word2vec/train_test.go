package word2vec

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spellrank/spellrank/internal/model/embed"
)

const topicSize = 10

// topics returns sentences that each draw on one topic, sorted by topic. Word w belongs to topic w/topicSize.
func topics(first, count, sentencesEach int) Corpus {
	random := rand.New(rand.NewPCG(1, 2))
	var c Corpus
	for topic := first; topic < first+count; topic++ {
		for range sentencesEach {
			for range 2 + random.IntN(5) {
				c.Words = append(c.Words, uint32(topic*topicSize+random.IntN(topicSize)))
			}
			c.Ends = append(c.Ends, int32(len(c.Words)))
		}
	}
	return c
}

// checkTopics wants every word closer to all of its own topic than to any of another.
func checkTopics(t *testing.T, v embed.Vectors, words uint32) {
	t.Helper()
	for a := range words {
		related, unrelated := float32(1), float32(-1)
		for b := range words {
			if cosine := embed.Cosine(v.Of(a), v.Of(b)); a/topicSize == b/topicSize {
				related = min(related, cosine)
			} else {
				unrelated = max(unrelated, cosine)
			}
		}
		if related <= unrelated {
			t.Fatalf("word %d: cosine %v within its topic, %v outside", a, related, unrelated)
		}
		if self := embed.Cosine(v.Of(a), v.Of(a)); self < 0.97 {
			t.Fatalf("word %d: squared length %v", a, self)
		}
	}
}

func TestRelatedWordsEndUpCloser(t *testing.T) {
	checkTopics(t, Train(80, 0, topics(0, 8, 200)), 80)
}

func TestLaterStageAddsToTheEarlier(t *testing.T) {
	checkTopics(t, Train(80, 0, topics(0, 5, 200), Corpus{}, topics(3, 5, 200)), 80)
}

func TestSmallBudgetSamplesTheWholeCorpus(t *testing.T) {
	checkTopics(t, train(80, 0, []Corpus{topics(0, 8, 20_000)}, 30_000), 80)
}

func TestTrainingIsDeterministic(t *testing.T) {
	train := func(seed uint64) embed.Vectors { return Train(40, seed, topics(0, 4, 50)) }
	first := train(7)
	if !reflect.DeepEqual(first, train(7)) {
		t.Error("one seed gave two results")
	}
	if reflect.DeepEqual(first, train(8)) {
		t.Error("two seeds gave one result")
	}
}

func TestWhichWordsGetVectors(t *testing.T) {
	// Word 2 occurs once, word 3 only alone, and word 4 never.
	v := Train(5, 0, Corpus{Words: []uint32{0, 1, 2, 3, 3, 0, 1}, Ends: []int32{3, 4, 5, 7}})
	for word := range uint32(5) {
		if has := v.Of(word) != nil; has != (word < 2) {
			t.Errorf("word %d has a vector: %t", word, has)
		}
	}
}

func TestOnlyTheMostFrequentWordsGetRows(t *testing.T) {
	const words = maxWords + 10
	var corpus Corpus
	for word := range uint32(words) { // the first ten words occur twice, the next three times, and so on
		corpus.Words = append(corpus.Words, slices.Repeat([]uint32{word}, 2+int(min(word/10, 2)))...)
	}
	corpus.Ends = []int32{int32(len(corpus.Words))}
	if rows, count := assignRows([]Corpus{corpus}, words); count != maxWords || rows[9] != -1 || rows[10] != 0 {
		t.Errorf("%d rows, starting %v", count, rows[:12])
	}
}

func TestAnyCorpusGivesValidVectors(t *testing.T) {
	corpora := rapid.Custom(func(t *rapid.T) (c Corpus) {
		for _, sentence := range rapid.SliceOfN(rapid.SliceOfN(rapid.Uint32Range(0, 9), 0, 6), 0, 8).Draw(t, "sentences") {
			c.Words = append(c.Words, sentence...)
			c.Ends = append(c.Ends, int32(len(c.Words)))
		}
		return c
	})
	rapid.Check(t, func(t *rapid.T) {
		v := train(10, 0, rapid.SliceOfN(corpora, 0, 3).Draw(t, "stages"), float64(rapid.IntRange(0, 100).Draw(t, "budget")))
		if err := v.Validate(); err != nil {
			t.Error(err)
		}
	})
}

func BenchmarkTrain(b *testing.B) {
	const pairs = 500_000
	stages := []Corpus{topics(0, 1000, 50)}
	for b.Loop() {
		train(1000*topicSize, 0, stages, pairs)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/pairs, "ns/pair")
}
