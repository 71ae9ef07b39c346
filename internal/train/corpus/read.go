package corpus

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/modelnumber"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/general"
)

// reader gathers counts under ids given in order of appearance.
type reader struct {
	pack      *lang.Pack
	sources   Sources
	tokenizer text.Tokenizer
	ids       map[string]uint32
	// entries is by id. The ids of pruned words are not used again.
	entries            []entry
	pairs              [lm.Sources]map[uint64]float64
	hyphenated, elided map[uint64]float64
	// unspaced counts the runs of text in scripts without spaces.
	unspaced     int
	samples      [lm.Reference + 1]*sample
	items        itemSpool
	modelNumbers modelnumber.Collector
	// labelled counts the labelled queries that have yet to be taken out of the log.
	labelled map[string]int64
	// settledTypos counts, for a word that visitors mended, the other searches with it that may yet be taken out.
	settledTypos map[string]int64
	// minedRight holds the mined queries that are right as typed.
	minedRight map[string]bool
	// catalogued holds the catalog's addresses and long numbers.
	catalogued map[string]bool
	// standIns leads from a rare word of a general model to the one whose statistics it shares.
	standIns map[string]string
	files    []File
	pruned   bool
	hanWords []general.Word
}

type entry struct {
	counts [lm.Sources]float64
	lists  uint8
	// own says that the user's sources hold the word.
	own bool
	// public says that it may be offered whatever its counts.
	public bool
	// rare says that of the lists only a general model has it, and as one of its rarest words.
	rare bool
}

func newReader(pack *lang.Pack, sources Sources) *reader {
	sources.MinCount = cmp.Or(sources.MinCount, lm.DefaultMinCount)
	r := &reader{
		pack: pack, tokenizer: text.Tokenizer{Pack: pack}, sources: sources, ids: map[string]uint32{},
		entries:    make([]entry, lexicon.FirstWord),
		hyphenated: map[uint64]float64{}, elided: map[uint64]float64{}, labelled: map[string]int64{},
		settledTypos: map[string]int64{}, minedRight: map[string]bool{}, catalogued: map[string]bool{},
		standIns: map[string]string{},
	}
	for s := range r.pairs {
		r.pairs[s] = map[uint64]float64{}
	}
	for s := range r.samples {
		r.samples[s] = newSample()
	}
	r.samples[lm.Log].popular = newPopular(mostPopular)
	return r
}

func (r *reader) id(word []byte) uint32 {
	id, ok := r.ids[string(word)]
	if !ok {
		id = uint32(len(r.entries))
		r.ids[string(word)], r.entries = id, append(r.entries, entry{})
	}
	return id
}

func (r *reader) walk(line string, source lm.Source, visit func(first, second uint32, gap text.Gap)) {
	walk(r.tokenizer.Split(line), source, func(token *text.Token) uint32 { return r.spellingID(line, token) }, visit)
}

// noteJoint counts what stands between two words, where that is a matter of spelling.
func (r *reader) noteJoint(first, second uint32, gap text.Gap, count float64) {
	switch {
	case gap == text.GapHyphen && r.pack.HyphensMatter:
		r.hyphenated[lm.PairKey(first, second)] += count
	case gap == text.GapApostrophe:
		r.elided[lm.PairKey(first, second)] += count
	}
}

// readPairs comes after the catalog, which tells what is personal, and before the log, which the pairs' queries leave.
func (r *reader) readPairs() {
	s := &r.sources
	s.Searches = slices.DeleteFunc(slices.Clone(s.Searches),
		func(search Search) bool { return r.isPersonal(search.Text) })
	s.Mined = slices.DeleteFunc(slices.Clone(s.Mined), func(pair input.Pair) bool {
		return r.isPersonal(pair.Query) || r.isPersonal(pair.Accepted[0])
	})
	lend := func(answer string, public bool) {
		r.walk(answer, lm.Labelled, func(_, word uint32, _ text.Gap) {
			r.entries[word].counts[lm.Labelled]++
			r.entries[word].public = r.entries[word].public || public
		})
	}
	for _, pair := range s.Mined {
		r.noteMined(pair)
		lend(pair.Accepted[0], pair.Evidence.Retyped >= s.MinCount) // noteMined takes these searches from the log
	}
	for _, pair := range slices.Concat(s.Pairs, s.Unseen) {
		r.labelled[r.queryKey(pair.Query)]++
	}
	for _, pair := range s.Pairs {
		if !r.isPersonal(pair.Accepted[0]) {
			lend(pair.Accepted[0], true)
		}
	}
}

func (r *reader) readAll() error {
	for _, word := range r.sources.Reserved {
		r.walk(word, lm.Counts, func(_, word uint32, _ text.Gap) { r.entries[word].public = true })
	}
	for _, source := range []struct {
		kind  lm.Source
		paths []string
		read  func(path string, tick func()) error
	}{
		{lm.Catalog, r.sources.Catalog, r.readCatalog},
		{lm.Reference, r.sources.Reference, r.readReference},
		{lm.Counts, r.sources.Counts, r.readCounts},
		{lm.Log, r.sources.Log, r.readLog},
	} {
		if source.kind == lm.Log {
			r.readPairs()
		}
		for _, path := range source.paths {
			if err := r.readFile(source.kind, path, source.read); err != nil {
				return err
			}
		}
	}
	if err := r.countPopularItems(); err != nil {
		return err
	}
	r.readSearches()
	r.settleLists()
	for i := range r.entries {
		r.entries[i].own = r.entries[i].counts != [lm.Sources]float64{}
	}
	listed := 0
	for i := range r.entries {
		listed += int(min(r.entries[i].lists, 1))
	}
	for _, model := range r.sources.General {
		r.addGeneral(model, listed >= generalListSize)
	}
	return nil
}

// reportEvery is the number of lines between looks at the progress and the memory.
const reportEvery = 1 << 14

func (r *reader) readFile(source lm.Source, path string, read func(string, func()) error) error {
	name := input.CatalogName(path) // without a URL's credentials
	file := File{Kind: source.String(), Name: filepath.Base(name)}
	report := func() {
		if r.sources.Progress != nil {
			r.sources.Progress(name, file.Lines)
		}
	}
	report()
	err := read(path, func() {
		file.Lines++
		if file.Lines%reportEvery == 0 {
			report()
			r.keepWithinBudget()
		}
	})
	r.files = append(r.files, file)
	return err
}

func (r *reader) readCatalog(path string, tick func()) error {
	return input.Items(path, r.sources.Input, func(texts []string, popularity float64) error {
		for _, line := range texts {
			tick()
			r.addLine(lm.Catalog, line, 1)
			r.noteCatalogued(line)
			r.modelNumbers.Add(line)
		}
		return r.items.add(texts, popularity)
	})
}

func (r *reader) readReference(path string, tick func()) error {
	return input.Lines(path, r.sources.Input, func(line string) error {
		tick()
		r.addLine(lm.Reference, line, 1)
		return nil
	})
}

func (r *reader) readLog(path string, tick func()) error {
	return input.Log(path, r.sources.Input, func(query string, count int64) error {
		if tick(); !r.isPersonal(query) {
			r.addQuery(query, count)
		}
		return nil
	})
}

// addQuery leaves out one occurrence of each labelled query. Were it left in, each
// labelled typo would look like a known word to the ranker that learns from it.
func (r *reader) addQuery(query string, count int64) {
	query = r.queryKey(query)
	if taken := min(r.labelled[query], count); taken > 0 {
		r.labelled[query] -= taken
		count -= taken
	}
	count = r.takeSettledTypos(query, count)
	if count > 0 {
		r.addLine(lm.Log, query, float64(count))
	}
}

func (r *reader) addLine(source lm.Source, line string, count float64) {
	r.samples[source].add(line, count)
	r.walk(line, source, func(first, second uint32, gap text.Gap) {
		if second == lexicon.Unknown {
			return
		}
		r.entries[second].counts[source] += count
		if first != lexicon.Unknown {
			r.pairs[source][lm.PairKey(first, second)] += count
			r.noteJoint(first, second, gap, count)
		}
	})
}
