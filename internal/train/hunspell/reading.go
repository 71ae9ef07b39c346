package hunspell

// traits is what the flags of an entry or an affix mean, apart from the affix classes that they name.
type traits struct {
	roles      roles
	marks      uint32
	properties property
}

// derivation is what bears on the validity of a form, out of the entry and the affixes that made it.
// It holds no letters, so that many words share one.
type derivation struct {
	stem                 traits
	unlicensed           flag // the class of the prefix, for as long as neither the entry nor a suffix names it
	prefix, inner, outer property
	suffixes             uint8 // how many: outer is the last, and inner the one before it
	prefixed             bool
	changed              bool // a suffix has changed the letters
	capital, endsCapital bool
}

// partRules are the options that bear on which forms may stand before another part of a compound.
type partRules struct {
	moreSuffixes bool // COMPOUNDMORESUFFIXES
	noCapitals   bool // CHECKCOMPOUNDCASE
}

// verdict is what a dictionary says of a word by itself. Of two, the greater holds: an entry overrules an affix.
type verdict uint8

const (
	unlisted verdict = iota
	forbiddenForm
	rightForm
	rightEntry
	forbiddenEntry
)

func (v verdict) right() bool { return v == rightForm || v == rightEntry }

// reading is what is known of a word, from one derivation or from several.
type reading struct {
	lower, capital verdict // for the word in lower case, and with a capital
	suggested      bool

	part          partClass
	marks         uint32
	startsLower   bool
	endsLower     bool
	partSuggested bool

	lemma lemmaPath
}

// lemmaPath leads from a form towards its entry.
type lemmaPath struct {
	rank    uint8 // how well the derivation supports the form
	second  bool  // it undoes a second suffix, and ends at another form
	cut     uint8
	restore string
}

// Ranks of a lemmaPath.
const (
	viaStem uint8 = iota + 1 // the form only carries a second suffix
	viaPart
	viaWord
)

func (p lemmaPath) betterThan(q lemmaPath) bool {
	switch {
	case p.rank != q.rank:
		return p.rank > q.rank
	case p.second != q.second:
		return q.second
	case int(p.cut)+len(p.restore) != int(q.cut)+len(q.restore):
		return int(p.cut)+len(p.restore) < int(q.cut)+len(q.restore)
	}
	return p.restore < q.restore
}

// with joins two readings of one spelling. The order does not matter.
func (r reading) with(o reading) reading {
	r.lower, r.capital = max(r.lower, o.lower), max(r.capital, o.capital)
	r.suggested = r.suggested || o.suggested
	r.part = partClass{r.part.inner | o.part.inner, r.part.last | o.part.last}
	r.marks |= o.marks
	r.startsLower = r.startsLower || o.startsLower
	r.endsLower = r.endsLower || o.endsLower
	r.partSuggested = r.partSuggested || o.partSuggested
	if o.lemma.betterThan(r.lemma) {
		r.lemma = o.lemma
	}
	return r
}

// complete reports whether the affixes are all licensed, and want no further one.
func (d derivation) complete() bool {
	switch {
	case d.unlicensed != 0:
		return false
	case d.suffixes == 0 && !d.prefixed:
		return d.stem.properties&needAffix == 0
	case d.suffixes == 0:
		return d.prefix&needAffix == 0
	case (d.prefix^(d.inner|d.outer))&circumfix != 0:
		return false
	}
	return d.suffixes == 2 || d.outer&needAffix == 0 || d.prefixed && d.prefix&needAffix == 0
}

// reading judges a form. It leaves the letters of the lemma to the caller.
func (d derivation) reading(rules partRules) reading {
	var r reading
	if !d.complete() {
		return r
	}
	all := d.stem.properties | d.prefix | d.inner | d.outer
	bare := d.suffixes == 0 && !d.prefixed
	own := &r.lower
	if d.capital {
		own = &r.capital
	}
	if d.stem.properties&forbidden != 0 {
		*own = forbiddenForm
		if bare {
			*own = forbiddenEntry
		}
		return r
	}
	r.part = d.partClass(rules)
	if r.part != (partClass{}) {
		r.lemma.rank, r.marks, r.partSuggested = viaPart, d.stem.marks, all&noSuggest == 0
		r.startsLower = !d.capital && r.part.inner&^(middleRole|middleRole<<rootShift) != 0
		r.endsLower = r.part.last != 0 && d.stem.properties&forceUpper == 0
		if !d.changed && !d.prefixed {
			r.marks |= unchangedMark
		}
	}
	if all&onlyInCompound == 0 {
		*own, r.suggested, r.lemma.rank = rightForm, all&noSuggest == 0, viaWord
		if bare {
			*own = rightEntry
		}
	}
	return r
}

// partClass returns the places that a form can take in compounds.
func (d derivation) partClass(rules partRules) partClass {
	if (d.prefix|d.inner|d.outer)&compoundForbid != 0 {
		return partClass{}
	}
	granted := d.stem.properties | d.inner | d.outer
	if d.suffixes == 0 {
		granted |= d.prefix
	}
	part := partClass{last: d.stem.roles}
	if d.suffixes == 0 && !d.prefixed {
		part.inner = d.stem.roles
	}
	// An affix that faces a seam needs a permit.
	openRight := d.suffixes == 0 || d.outer&compoundPermit != 0 && (d.suffixes == 1 || rules.moreSuffixes)
	openRight = openRight && d.stem.properties&compoundForbid == 0 && (!rules.noCapitals || !d.endsCapital)
	openLeft := !d.prefixed || d.prefix&compoundPermit != 0
	isLinking := d.outer&onlyInCompound != 0 && d.changed && !d.prefixed
	if granted&compoundBegin != 0 && openRight {
		part.inner |= firstRole
	}
	if granted&compoundMiddle != 0 && openRight && !d.capital {
		part.inner |= middleRole
	}
	if granted&compoundEnd != 0 && openLeft && !isLinking && !d.capital {
		part.last |= lastRole
	}
	if d.stem.properties&compoundRoot != 0 {
		part = partClass{part.inner.asRoot(), part.last.asRoot()}
	}
	return part
}

// readings numbers the readings. Number 0 is the empty one.
type readings struct {
	list   []reading
	ids    map[reading]uint32
	joined map[[2]uint32]uint32
}

func newReadings() *readings {
	return &readings{list: []reading{{}}, ids: map[reading]uint32{{}: 0}, joined: map[[2]uint32]uint32{}}
}

func (rs *readings) id(r reading) uint32 {
	id, known := rs.ids[r]
	if !known {
		id = uint32(len(rs.list))
		rs.ids[r], rs.list = id, append(rs.list, r)
	}
	return id
}

func (rs *readings) combine(a, b uint32) uint32 {
	if a == 0 || b == 0 || a == b {
		return max(a, b)
	}
	id, known := rs.joined[[2]uint32{a, b}]
	if !known {
		id = rs.id(rs.list[a].with(rs.list[b]))
		rs.joined[[2]uint32{a, b}] = id
	}
	return id
}
