package typos

import (
	"bytes"
	"slices"
	"strings"
)

// This file holds the rare typos of pasted text, of signs, of numbers and of words that were only ever heard.

var slipFaults = []fault{{0.3, (*Typist).lineBreak}, {0.3, (*Typist).signInside}, {0.4, (*Typist).doubledKey},
	{0.3, (*Typist).phraseTogetherMistyped}, {0.3, (*Typist).numberAfterWord}, {1, (*Typist).spellWhollyByEar}}

// cutWith puts a text into a word, with at least two letters on either side, in place of so many letters.
func (t *Typist) cutWith(words []string, at int, text string, dropped int) []string {
	const shortest, margin = 5, 2
	codes, ok := t.plain(words[at], shortest)
	if !ok {
		return nil
	}
	cut, letters := margin+t.random.IntN(len(codes)-2*margin+1-dropped), t.pack.Alphabet
	return replaced(words, at, 1, letters.Decode(codes[:cut])+text+letters.Decode(codes[cut+dropped:]))
}

// lineBreak hyphenates a word, as text that is pasted from a page has it.
func (t *Typist) lineBreak(words []string, at int) []string { return t.cutWith(words, at, "- ", 0) }

// signInside puts a sign into a word, now and then in place of a letter.
func (t *Typist) signInside(words []string, at int) []string {
	const signs, replacesOneIn = `&%$!()+/\`, 4
	dropped := 0
	if t.random.IntN(replacesOneIn) == 0 {
		dropped = 1
	}
	return t.cutWith(words, at, string(signs[t.random.IntN(len(signs))]), dropped)
}

// doubledKey types a doubled letter on a neighbouring key.
func (t *Typist) doubledKey(words []string, at int) []string {
	codes, ok := t.plain(words[at], 4)
	for i := 1; ok && i < len(codes); i++ {
		if keys := t.pack.Desktop.Neighbours(codes[i]); codes[i] == codes[i-1] && len(keys) > 0 {
			key := keys[t.random.IntN(len(keys))]
			if !t.pack.Native(key) {
				return nil
			}
			codes[i-1], codes[i] = key, key
			return replaced(words, at, 1, t.pack.Alphabet.Decode(codes))
		}
	}
	return nil
}

// phraseTogetherMistyped runs a whole short query together, with a slip in one word.
func (t *Typist) phraseTogetherMistyped(words []string, at int) []string {
	codes, ok := t.plain(words[at], 5)
	if _, plain := t.plain(strings.Join(words, ""), 11); !ok || !plain || len(words) < 3 || len(words) > 4 {
		return nil
	}
	words = replaced(words, at, 1, t.pack.Alphabet.Decode(t.learnt.Mistype(t.random, codes)))
	return []string{strings.Join(words, "")}
}

// numberAfterWord drops the space between a word and the number after it.
func (t *Typist) numberAfterWord(words []string, _ int) []string {
	at := slices.IndexFunc(words, func(word string) bool { return strings.Trim(word, "0123456789") == "" })
	if at < 1 {
		return nil
	}
	if _, ok := t.plain(words[at-1], 4); !ok {
		return nil
	}
	return replaced(words, at-1, 2, words[at-1]+words[at])
}

// spellWhollyByEar respells a long word wherever the language's respellings allow, as long as it sounds the same.
func (t *Typist) spellWhollyByEar(words []string, at int) []string {
	const shortest, fewest, most = 6, 2, 4
	codes, ok := t.plain(words[at], shortest)
	if !ok {
		return nil
	}
	sound, respellings, made := t.pack.PhoneticKey(nil, codes), t.pack.Respellings(), 0
	fresh := slices.Clone(codes) // with 0 for the letters that have been respelt, so that none is twice
	for _, i := range t.random.Perm(len(respellings)) {
		r := respellings[i]
		place := bytes.Index(fresh, r.Meant)
		if place < 0 || len(r.Meant) == 0 || made == most || t.random.IntN(2) == 0 {
			continue
		}
		before, after := place, place+len(r.Meant)
		if next := slices.Concat(codes[:before], r.Typed,
			codes[after:]); bytes.Equal(t.pack.PhoneticKey(nil, next), sound) {
			codes, fresh, made = next, slices.Concat(fresh[:before], make([]byte, len(r.Typed)), fresh[after:]), made+1
		}
	}
	if made < fewest {
		return nil
	}
	return replaced(words, at, 1, t.pack.Alphabet.Decode(codes))
}
