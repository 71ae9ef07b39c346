package wordforms

import (
	"errors"

	"github.com/spellrank/spellrank/internal/model/section"
)

// Forms holds the word forms of one dictionary. It is read-only and safe to share, and the zero value knows no word.
// The fields are exported for the compiler alone. Readers check every index that they take from them.
type Forms struct {
	Header []Header // one, or none when there are no forms
	// Automaton is the minimal acyclic automaton of all forms and compound parts. A state is a head (see StateHead)
	// and then its edges (see Edge) in the order of their letters. An edge always leads to an earlier state.
	Automaton []uint32
	Tags      []Tag    // what is known of the words that end in a state; the first is empty
	Text      []byte   // the letters of every Span
	Lemmas    []uint16 // open addressing: the fingerprint of each dictionary entry, whose slot is its id
	Prefixes  []Swap   // from each prefix to what it stripped, shortest first
	// Joins is the grammar of compounds, with a row for each state and a column for each class of parts.
	// A cell is the state after the part, shifted left by one, plus 1 if the part may also end the compound.
	// State 0 is a dead end, and FirstJoin is the start.
	Joins    []uint16
	BadSeams []Seam
	Faults   []Swap // a compound is refused if one of these turns it into a simple form
	// Conversions respell a word before it is looked up. The first that fits applies.
	Conversions []Conversion
}

// Version is the layout of the arrays.
const Version = 1

// FirstJoin is the state of Joins in which a compound starts.
const FirstJoin = 1

// Header holds the numbers that describe the arrays.
type Header struct {
	Version uint32
	Root    uint32 // the start state of Automaton
	Classes uint32 // columns of Joins; 0 if the language has no compounds
	MinPart uint32 // letters in the shortest part of a compound
	Checks  Checks
}

// Checks are the conditions on a compound that hold whatever its parts are.
type Checks uint32

// Checks of Header.
const (
	NoRepeat    Checks = 1 << iota // the last part may not repeat the one before it
	NoTriple                       // a seam may not put three equal letters in a row
	ShortTriple                    // such three letters are written as two
)

// Tag describes the words that end in a state.
type Tag struct {
	Traits  Traits
	Cut     uint8  // letters to cut from the end on the way to the lemma
	Class   uint16 // column of Joins; 0 for a word that is no part of a compound
	Marks   uint32 // which flags of BadSeams it has as a part
	Restore Span   // letters to put in place of those cut
}

// Traits are the yes-or-no facts of a Tag.
type Traits uint8

// Traits of Tag.
const (
	IsSimple      Traits = 1 << iota // a word by itself
	IsCapitalised                    // as a word by itself, it always has a capital
	IsSuggested                      // as a word by itself, it may be offered
	IsForbidden                      // no word, even if parts would make it up
	StartsCapital                    // as a first part, it always has a capital
	ForcesCapital                    // as a last part, it gives the compound a capital
	PartSuggested                    // compounds that hold it may be offered
	SecondSuffix                     // Cut and Restore lead to another form, not yet to the lemma
)

// Span is a stretch of Text: its offset above a byte of length.
type Span uint32

// Swap replaces some letters by others.
type Swap struct{ From, To Span }

// Conversion is a Swap that applies only at the start or the end of a word, where those fields are not 0.
type Conversion struct {
	Swap
	AtStart, AtEnd uint16
}

// Seam forbids a part that ends in End and has LeftMarks before one that starts with Begin and has RightMarks.
type Seam struct {
	End, Begin            Span
	LeftMarks, RightMarks uint32
}

// A state's head holds, from the lowest bit: its number of edges (8 bits), the two bits below, and its tag.
const (
	LeadsToSuggestion = 1 << 8 // a simple form that may be offered ends here or further on
	LeadsToPart       = 1 << 9 // a part of compounds does
	tagShift          = 10

	// MaxTags and MaxAutomaton are the most items that those arrays can hold.
	MaxTags      = 1 << (32 - tagShift)
	MaxAutomaton = 1 << 24
)

// StateHead packs the first number of a state.
func StateHead(edges int, leads, tag uint32) uint32 { return uint32(edges) | leads | tag<<tagShift }

// Edge packs a letter and the offset of the state that it leads to.
func Edge(letter byte, target uint32) uint32 { return target<<8 | uint32(letter) }

// Bind ties the arrays to sections whose names start with name.
func (f *Forms) Bind(s *section.Set, name string) {
	section.Bind(s, name+".header", &f.Header)
	section.Bind(s, name+".states", &f.Automaton)
	section.Bind(s, name+".tags", &f.Tags)
	section.Bind(s, name+".text", &f.Text)
	section.Bind(s, name+".lemmas", &f.Lemmas)
	section.Bind(s, name+".prefixes", &f.Prefixes)
	section.Bind(s, name+".joins", &f.Joins)
	section.Bind(s, name+".seams", &f.BadSeams)
	section.Bind(s, name+".faults", &f.Faults)
	section.Bind(s, name+".conversions", &f.Conversions)
}

// Empty reports whether there are no forms, as in a model trained without a dictionary.
func (f *Forms) Empty() bool { return len(f.Header) == 0 }

// Check reports, in constant time, arrays that do not belong together.
func (f *Forms) Check() error {
	switch {
	case f.Empty() && len(f.Automaton) == 0:
		return nil
	case len(f.Header) != 1 || f.Header[0].Version != Version:
		return errors.New("the word forms are in a layout that this version does not read")
	case int(f.Header[0].Root) >= len(f.Automaton) || len(f.Tags) == 0:
		return errors.New("the word forms are cut short")
	}
	return nil
}

// state returns the head and edges of a state, or nothing if it lies outside the automaton.
func (f *Forms) state(at uint32) (head uint32, edges []uint32) {
	if int(at) >= len(f.Automaton) {
		return 0, nil
	}
	head = f.Automaton[at]
	end := int(at) + 1 + int(byte(head))
	if end > len(f.Automaton) {
		return 0, nil
	}
	return head, f.Automaton[at+1 : end]
}

// follow returns the state that a letter leads to.
func follow(edges []uint32, letter byte) (target uint32, ok bool) {
	for _, edge := range edges {
		if byte(edge) >= letter {
			return edge >> 8, byte(edge) == letter
		}
	}
	return 0, false
}

func (f *Forms) tag(head uint32) Tag {
	if id := int(head >> tagShift); id < len(f.Tags) {
		return f.Tags[id]
	}
	return Tag{}
}

func (f *Forms) text(s Span) []byte {
	start, end := int(s>>8), int(s>>8)+int(byte(s))
	if end > len(f.Text) {
		return nil
	}
	return f.Text[start:end]
}
