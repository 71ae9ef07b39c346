package wordforms

import "bytes"

const (
	// maxSplitSteps bounds the letters read in splitting one word. Real words take a few dozen.
	maxSplitSteps = 1000
	// MaxChecks is the most items of BadSeams, Faults or Conversions that are tried.
	MaxChecks = 2000
)

// splitter tries each way to cut a word into parts, and keeps the best.
type splitter struct {
	forms *Forms
	word  []byte
	steps int
	best  Form
}

// split is a word cut into parts up to some letter.
type split struct {
	form      Form
	join      uint16 // the state of Joins
	lastStart int    // the latest part is word[lastStart:end]
	end       int
	lastMarks uint32
}

func (f *Forms) compound(word []byte) Form {
	s := splitter{forms: f, word: word}
	s.extend(split{form: Form{Kind: Compound}, join: FirstJoin}, 0)
	if s.best.Kind == Unknown || f.isFaultOfSimple(word) {
		return Form{}
	}
	return s.best
}

// join returns the state of Joins after a part, and whether the compound may end with it.
func (f *Forms) join(state uint16, part Tag) (next uint16, ends bool) {
	cell := uint64(state)*uint64(f.Header[0].Classes) + uint64(part.Class)
	if cell >= uint64(len(f.Joins)) {
		return 0, false
	}
	return f.Joins[cell] >> 1, f.Joins[cell]&1 != 0
}

// extend tries each part that starts at a letter.
func (s *splitter) extend(before split, start int) {
	f, word, header := s.forms, s.word, &s.forms.Header[0]
	_, edges := f.state(header.Root)
	for end := start + 1; end <= len(word) && s.steps < maxSplitSteps; end++ {
		s.steps++
		state, ok := follow(edges, word[end-1])
		if !ok {
			return
		}
		var head uint32
		head, edges = f.state(state)
		if head&LeadsToPart == 0 {
			return
		}
		part := f.tag(head)
		if part.Class == 0 || end-start < int(header.MinPart) || end == before.end {
			continue
		}
		next, ends := f.join(before.join, part)
		last := end == len(word)
		if last && !ends || !last && next == 0 || start > 0 && !s.mayMeet(before, start, end, part) {
			continue
		}
		after := split{form: before.form, join: next, lastStart: start, end: end, lastMarks: part.Marks}
		after.form.add(part.Traits, start, last)
		if last {
			s.offer(after.form)
			return
		}
		s.extend(after, end)
		if header.Checks&ShortTriple != 0 && end-start > 2 && word[end-1] == word[end-2] {
			s.extend(after, end-1)
		}
	}
}

// add takes one more part into a compound.
func (f *Form) add(part Traits, start int, last bool) {
	if start > 0 {
		f.Seams |= 1 << start
	}
	if start == 0 && part&StartsCapital != 0 || last && part&ForcesCapital != 0 {
		f.Capitalised = true
	}
	if part&PartSuggested == 0 {
		f.NoSuggest = true
	}
}

// offer keeps the split with the fewest parts. A word needs a capital, or is held back, only if every split says so.
func (s *splitter) offer(form Form) {
	if s.best.Kind == Unknown {
		s.best = form
		return
	}
	if form.Parts() < s.best.Parts() {
		s.best.Seams = form.Seams
	}
	s.best.Capitalised = s.best.Capitalised && form.Capitalised
	s.best.NoSuggest = s.best.NoSuggest && form.NoSuggest
}

// mayMeet reports whether the part word[start:end] may follow the one before it.
func (s *splitter) mayMeet(before split, start, end int, part Tag) bool {
	f, checks := s.forms, s.forms.Header[0].Checks
	left, right := s.word[:before.end], s.word[start:]
	if checks&NoRepeat != 0 && end == len(s.word) && bytes.Equal(left[before.lastStart:], right) {
		return false
	}
	if checks&NoTriple != 0 && start == before.end && left[start-1] == right[0] &&
		(start > 1 && left[start-2] == right[0] || len(right) > 1 && right[1] == right[0]) {
		return false
	}
	for _, seam := range f.BadSeams[:min(len(f.BadSeams), MaxChecks)] {
		if seam.LeftMarks&^before.lastMarks == 0 && seam.RightMarks&^part.Marks == 0 &&
			bytes.HasPrefix(right, f.text(seam.Begin)) && bytes.HasSuffix(left, f.text(seam.End)) {
			return false
		}
	}
	return true
}

// isFaultOfSimple reports whether a usual fault explains the word as a misspelt simple form.
func (f *Forms) isFaultOfSimple(word []byte) bool {
	var buffer [MaxLength]byte
	for _, fault := range f.Faults[:min(len(f.Faults), MaxChecks)] {
		from, to := f.text(fault.From), f.text(fault.To)
		if len(from) == 0 || len(word)-len(from)+len(to) > MaxLength {
			continue
		}
		for at := 0; ; at++ {
			skipped := bytes.Index(word[at:], from)
			if skipped < 0 {
				break
			}
			at += skipped
			mended := append(append(append(buffer[:0], word[:at]...), to...), word[at+len(from):]...)
			if f.find(mended).Traits&IsSimple != 0 {
				return true
			}
		}
	}
	return false
}
