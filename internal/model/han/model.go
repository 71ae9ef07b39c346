package han

import (
	"math"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/sys/prefetch"
)

// Order is the longest run of the character model, and Longest that of a word.
const (
	Order   = 4
	Longest = 8
)

// Model is the statistics of a site's Chinese text. It is read-only and safe to share.
//
// A run that too few people searched for is private. It has only its count, under a hash, and that count is read only
// for the text as typed. So it can keep a query unchanged, but cannot lead another to it.
type Model struct {
	// Grams holds a Gram for each run of symbols, by its Key.
	Grams table.Table
	Bonds Bonds
	// Rarities holds the packed probability of each symbol.
	Rarities []uint8
	// Slips leads from a typed character's Key to those that may have been meant, the likeliest first.
	Slips table.Lists[Slip]
	// Alike leads from the SoundKey of a few characters, and Spoken from a syllable, to the commonest that have it.
	Alike  table.Lists[Run]
	Spoken table.Lists[Symbol]
	// Rewrites holds what labellers made of a run, by its RewriteKeys.
	Rewrites table.Lists[Rewrite]
	// Forms holds the traditional form that a character has beside another, where that is not its usual one. It has
	// TraditionalSite if most of the site is traditional.
	Forms table.Table
}

// TraditionalSite is a key of Model.Forms.
const TraditionalSite = math.MaxUint64

// Bind ties the model to its sections.
func (m *Model) Bind(s *section.Set) {
	section.BindTable(s, "han.grams", &m.Grams)
	section.Bind(s, "han.bonds", (*[]uint64)(&m.Bonds))
	section.Bind(s, "han.rarities", &m.Rarities)
	section.BindLists(s, "han.slips", &m.Slips)
	section.BindLists(s, "han.alike", &m.Alike)
	section.BindLists(s, "han.spoken", &m.Spoken)
	section.BindLists(s, "han.rewrites", &m.Rewrites)
	section.BindTable(s, "han.forms", &m.Forms)
}

// Then returns the key of a run with one more symbol.
func Then(key uint64, s Symbol) uint64 { return table.Pair(key, uint64(s)) }

// Key returns that of a run.
func Key(run ...Symbol) (key uint64) {
	for _, s := range run {
		key = Then(key, s)
	}
	return key
}

// Source is a kind of text whose counts are kept apart.
type Source int

// The sources. Reference text counts as Catalog.
const (
	Catalog Source = iota
	Log
	Labelled
	Sources
)

// Gram is what is known of a run: its flags, and some small numbers on logarithmic scales. It is 0 for an unseen one.
type Gram uint64

// The flags of a Gram.
const (
	// Continued runs start a longer one.
	Continued Gram = 1 << (iota + 36)
	// Searched runs are known only from queries, and Private ones from too few of them.
	Searched
	Private
	// Barred runs are offensive or blocked, and Added ones are words of the rules. No Model stores the last.
	Barred
	Added
)

// field is one number of a Gram, in steps from 1. Where it is 0, there is none.
type field struct {
	shift, bits uint
	step        float32
}

var (
	probabilityField, backoffField, wordField = field{0, 8, -0.08}, field{8, 6, -0.1}, field{14, 7, -0.16}
	countFields                               = [Sources]field{{21, 5, 0.35}, {26, 5, 0.35}, {31, 5, 0.35}}
)

func (f field) mask() Gram { return (1<<f.bits - 1) << f.shift }

func (f field) pack(x float32) Gram {
	if x <= 0 {
		return 0
	}
	return min(Gram(max(lm.Ln(x)/f.step, 0)+1.5)<<f.shift, f.mask())
}

// logarithm returns that of the number, or otherwise if there is none.
func (f field) logarithm(g Gram, otherwise float32) float32 {
	if steps := g & f.mask() >> f.shift; steps != 0 {
		return float32(steps-1) * f.step
	}
	return otherwise
}

// NewGram packs the probability of a run's last symbol after the others, the share of probability that it leaves to
// shorter contexts, its probability as a word, and its counts.
func NewGram(probability, backoff, word float32, counts [Sources]float32) Gram {
	g := probabilityField.pack(probability) | backoffField.pack(backoff) | wordField.pack(word)
	for s, count := range counts {
		g |= countFields[s].pack(count)
	}
	return g
}

// Count returns 1 + ln of how often a source holds the run, or 0.
func (g Gram) Count(s Source) float32 { return 1 + countFields[s].logarithm(g, -1) }

// SiteCount returns the greatest Count.
func (g Gram) SiteCount() float32 { return max(g.Count(Catalog), g.Count(Log), g.Count(Labelled)) }

// unseenLogP stands for a character that no source holds.
const unseenLogP = -17

// LogP returns ln of the probability of the run's last symbol after the others.
func (g Gram) LogP() float32 { return probabilityField.logarithm(g, unseenLogP) }

// WordLogP returns ln of the run's probability as a word, or otherwise if it is none.
func (g Gram) WordLogP(otherwise float32) float32 { return wordField.logarithm(g, otherwise) }

// amended returns g with the flags of a rule's Gram, and with each number that the rule makes greater.
func (g Gram) amended(rule Gram) Gram {
	if rule&countFields[Catalog].mask() != 0 {
		g &^= Private
	}
	for _, f := range [...]field{probabilityField, wordField, countFields[Catalog]} {
		if f.logarithm(rule, -math.MaxFloat32) > f.logarithm(g, -math.MaxFloat32) {
			g = g&^f.mask() | rule&f.mask()
		}
	}
	return g | rule&(Continued|Barred|Added)
}

// Bonds tells in one read about how much a symbol raises the log probability of the next. Each public pair raises three
// of the sixteen small numbers in a cell, and the least of the three is its own, or now and then more.
type Bonds []uint64

// Unbound is the bond of an unseen pair, and bondStep the scale of the others.
const Unbound, bondStep = -2, 0.7

func (b Bonds) place(first, second Symbol) (cell int, shifts [3]uint64) {
	hash := table.Mix(uint64(first)<<16 | uint64(second))
	return table.Home(hash, len(b)), [3]uint64{hash >> 32 & 60, hash >> 40 & 60, hash >> 48 & 60}
}

// Add files a pair.
func (b Bonds) Add(first, second Symbol, bond float32) {
	cell, shifts := b.place(first, second)
	steps := uint64(min(max((bond-Unbound)/bondStep+0.5, 1), 15))
	for _, shift := range shifts {
		b[cell] = b[cell]&^(15<<shift) | max(b[cell]>>shift&15, steps)<<shift
	}
}

// Prefetch announces a Get of both pairs of three symbols.
func (b Bonds) Prefetch(first, second, third Symbol) {
	before, _ := b.place(first, second)
	after, _ := b.place(second, third)
	prefetch.At(b, before)
	prefetch.At(b, after)
}

// Get returns the bond of a pair.
func (b Bonds) Get(first, second Symbol) float32 {
	if len(b) == 0 {
		return Unbound
	}
	cell, shifts := b.place(first, second)
	return Unbound + bondStep*float32(min(b[cell]>>shifts[0]&15, b[cell]>>shifts[1]&15, b[cell]>>shifts[2]&15))
}

// Slip is a character that may have been meant where another was typed.
type Slip struct {
	Meant Symbol
	// Cost is −ln P(typed | meant), in lm.StepsPerNat.
	Cost uint8
	Why  Why
}

// Why is the set of reasons for a Slip.
type Why uint8

// The reasons.
const (
	BySound Why = 1 << iota
	ByShape
	ByExample
	// The bits from InLog on hold twice ln(1 + the contexts in which the log seems to have the slip).
	InLog
)

// MaxRun is the most characters that one edit changes or brings, unless it reads pinyin.
const MaxRun = 3

// Run holds a few characters, and zeros after them.
type Run [MaxRun]Symbol

// Symbols returns the characters.
func (r *Run) Symbols() []Symbol {
	length := MaxRun
	for length > 0 && r[length-1] == 0 {
		length--
	}
	return r[:length]
}

// Rewrite is what labellers changed a run to, and how often.
type Rewrite struct {
	Meant Run
	Count uint16
}

// RewriteKeys returns the keys of text[from:to]: alone, after the symbol before it, and before the one after it.
func RewriteKeys(text []Symbol, from, to int) [3]uint64 {
	alone := Key(text[from:to]...)
	return [3]uint64{alone, Then(Then(alone, 0), text[from-1]), Then(Then(alone, text[to]), 0)}
}

// FormKeys returns the keys of Model.Forms for text[at], beside the symbol after it and beside that before it.
func FormKeys(text []Symbol, at int) [2]uint64 {
	return [2]uint64{Key(0, text[at], text[at+1]), Key(text[at-1], text[at], 0)}
}
