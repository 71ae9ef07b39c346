package features

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
)

// This file holds the evidence that a word is right although the sources lack it.

// attestation sums up what the large lists say of some words. Each part is that of the word that has least of it.
type attestation struct{ commonness, spoken, givenName, familyName, knownName, any float32 }

func (x *Extractor) readAttestation(words []candidates.Word) (least attestation) {
	for i, word := range words {
		a := x.dict.Attestation(word.Codes)
		this := attestation{
			float32(a & dictionary.Commonness), float32(a & dictionary.Spoken / dictionary.SpokenStep),
			flag(a&dictionary.GivenName != 0), flag(a&dictionary.FamilyName != 0), flag(a&dictionary.KnownName != 0),
			flag(a != 0),
		}
		if i == 0 {
			least = this
		}
		least = attestation{
			min(least.commonness, this.commonness), min(least.spoken, this.spoken), min(least.givenName, this.givenName),
			min(least.familyName, this.familyName), min(least.knownName, this.knownName), min(least.any, this.any),
		}
	}
	return least
}

// nameLikeness is 1 for a word that the lists hold as a name of this kind alone, and less for one that is a word too.
func (x *Extractor) nameLikeness(word candidates.Word, kind dictionary.Attestation) float32 {
	a := x.dict.Attestation(word.Codes)
	return flag(a&kind != 0) / float32(1+a&dictionary.Commonness)
}

// inflection is how well a word reads as a regular form of a known one.
type inflection struct {
	// share is that of the most regular reading, and inCatalog the same among the words of the catalog.
	share, inCatalog float32
	// prior is the greatest product of a share and its word's probability.
	prior   float32
	lemmas  float32
	longest float32
}

// formOf is a way to read the typed text as a form of another word: where its ending starts, and the other's ending.
type formOf struct {
	cut int
	*dictionary.Sibling
}

func (x *Extractor) readInflection(s *span) (f inflection) {
	s.siblings = s.siblings[:0]
	for cut, sibling := range x.dict.Siblings(s.typed) {
		s.siblings = append(s.siblings, formOf{cut, sibling})
	}
	if len(s.words) != 1 || !bytes.Equal(s.words[0].Codes, s.typed) {
		return f
	}
	// Most stems take none of the endings, which the trie says from the nodes that it has in the cache.
	trie, stem, walked := x.dict.Lexicon.Trie, uint32(0), 0
	for _, form := range s.siblings {
		if stem = trie.Follow(stem, s.typed[walked:form.cut]); stem == 0 {
			break
		}
		walked = form.cut
		if node := trie.Follow(stem, form.Ending()); node == 0 || trie[node].WordRarity == 0 {
			continue
		}
		x.key = append(append(x.key[:0], s.typed[:form.cut]...), form.Ending()...)
		if lemma := &x.dict.LM.Words[x.dict.Lexicon.ID(x.key)]; lemma.Trusted() {
			f.share, f.prior = max(f.share, form.Share()), max(f.prior, form.Share()*lemma.Prior())
			f.inCatalog = max(f.inCatalog, form.Share()*flag(lemma.In(lm.Catalog)))
			f.lemmas, f.longest = f.lemmas+form.Share(), max(f.longest, float32(form.cut+1))
		}
	}
	return f
}

// known is what all edits of a span share of this evidence.
type known struct {
	attestation
	inflection
	afterGivenName, beforeFamilyName float32
}

func (x *Extractor) readKnown() known {
	s := &x.span
	return known{
		x.readAttestation(s.words), x.readInflection(s),
		x.nameLikeness(s.context.left, dictionary.GivenName), x.nameLikeness(s.context.right, dictionary.FamilyName),
	}
}

func (x *Extractor) describeKnown(row []float32, e *candidates.Edit) {
	typed, meant := &x.span.known, x.readAttestation(e.Words)
	row[typedAttested], row[typedCommonness], row[typedSpoken] = typed.any, typed.commonness, typed.spoken
	row[typedPersonal], row[typedKnownName] = max(typed.givenName, typed.familyName), typed.knownName
	row[meantCommonness], row[meantSpoken], row[meantKnownName] = meant.commonness, meant.spoken, meant.knownName
	row[meantPersonal] = max(meant.givenName, meant.familyName)
	row[afterGivenName], row[beforeFamilyName] = typed.afterGivenName, typed.beforeFamilyName

	row[typedRegular], row[typedRegularInCatalog] = typed.share, typed.inCatalog
	row[typedLemmas], row[typedLemmaStem] = typed.lemmas, typed.longest
	if typed.prior > 0 {
		row[typedLemmaPrior] = max(lm.Ln(typed.prior)-leastLogPrior, 0)
	}
	for _, form := range x.span.siblings {
		if stem, ok := bytes.CutSuffix(e.Meant, form.Ending()); ok {
			row[otherForm] = max(row[otherForm], form.Share())
			row[onlyOtherForm] = max(row[onlyOtherForm], form.Share()*flag(bytes.Equal(stem, e.Typed[:form.cut])))
		}
	}
}

// describeSite tells which sources the model has, since a count of 0 means nothing in a source that is not there.
func (x *Extractor) describeSite(row []float32) {
	model := x.dict.LM
	row[siteCatalog], row[siteLog] = flag(x.dict.Postings.Items() > 0), flag(model.Weight(lm.Log) > 0)
	row[siteHunspell], row[siteInflected] = flag(x.dict.HasHunspell()), flag(x.dict.Pack.Inflected)
	row[siteCompounds] = flag(len(x.dict.Pack.Links) > 0)
}
