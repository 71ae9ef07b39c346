package lang

// Each method reads the letter at the cursor. The first case that fits wins.

func (c *cursor) readC() sound {
	switch {
	case c.letter(1) == 'h':
		return c.readCH()
	case c.at == 0 && c.has(0, "caesar"):
		return one("S", 2)
	case c.letter(1) == 'z' && !c.has(-2, "wicz"): // czerny
		return one("S", 2)
	case c.has(1, "cia"): // focaccia
		return one("X", 3)
	case c.letter(1) == 'c' && (c.at != 1 || c.letter(-1) != 'm'): // but not mcclellan
		return c.readCC()
	case c.among(1, "kgq"):
		return one("K", 2)
	case c.among(1, "iey"):
		return one("S", 2)
	case c.letter(1) == ' ' && c.among(2, "cqg"): // mac gregor
		return one("K", 3)
	case c.letter(1) == 'c' && !c.among(2, "ei"):
		return one("K", 2)
	}
	return one("K", 1)
}

func (c *cursor) readCC() sound {
	switch {
	case !c.among(2, "ieh") || c.has(2, "hu"): // account, bacchus
		return one("K", 2)
	case c.at == 1 && c.letter(-1) == 'a', c.has(-1, "uccee", "ucces"): // accident, success
		return one("KS", 3)
	}
	return one("X", 3) // bellocchio
}

func (c *cursor) readCH() sound {
	switch {
	case c.at > 1 && c.letter(-1) == 'a' && !c.vowel(-2) && (!c.among(2, "ie") || c.has(-2, "bacher", "macher")), // bach
		c.has(2, "ia"), c.at > 0 && c.has(2, "ae"), // chianti, michael
		c.at == 0 && c.has(2, "arac", "aris", "or", "ym", "em") && !c.has(2, "ore"), // Greek roots
		c.germanic(), c.has(-2, "orches", "archit", "orchid"), c.among(2, "ts"),
		(c.at == 0 || c.among(-1, "aoue")) && (c.among(2, "lrnmbhfvw ") || c.last(1)), // chrome, tech
		c.starts("mc"):
		return one("K", 2)
	}
	return one("X", 2)
}

func (c *cursor) readD() sound {
	switch {
	case c.letter(1) != 'g':
		return one("T", c.with('t', 'd'))
	case c.among(2, "iey"): // edge
		return one("J", 3)
	}
	return one("TK", 2) // edgar
}

func (c *cursor) readG() sound {
	switch {
	case c.letter(1) == 'h':
		return c.readGH()
	case c.letter(1) == 'n':
		return c.readGN()
	case c.has(1, "li") && !c.slavoGermanic(): // tagliaro
		return one("KL", 2)
	case !c.among(1, "eiy") && !c.has(-1, "aggi", "oggi"):
		return one("K", c.with('g'))
	case c.at == 0 && c.has(1, "y", "es", "ep", "eb", "el", "ey", "ib", "il", "in", "ie", "ei", "er"),
		c.has(1, "er", "y") && !c.starts("danger", "ranger", "manger") &&
			!c.among(-1, "ei") && !c.has(-1, "rgy", "ogy"),
		c.germanic(), c.has(1, "et"):
		return one("K", 2)
	}
	return one("J", 2)
}

func (c *cursor) readGH() sound {
	switch {
	case c.at == 0 && c.letter(2) == 'i': // ghislane
		return one("J", 2)
	case !c.vowel(-1): // ghost, afghan
		return one("K", 2)
	case c.among(-2, "bhd"), c.among(-3, "bhd"), c.among(-4, "bh"), c.letter(-1) == 'i': // hugh, bough, night
		return silent(2)
	case c.letter(-1) == 'u' && c.among(-3, "cglrt"): // laugh, tough
		return one("F", 2)
	}
	return one("K", 2)
}

func (c *cursor) readGN() sound {
	if c.slavoGermanic() || c.at == 1 && c.vowel(-1) || c.has(2, "ey") { // agnes, cagney
		return one("KN", 2)
	}
	return one("N", 2)
}

func (c *cursor) readH() sound {
	if (c.at == 0 || c.vowel(-1)) && c.vowel(1) {
		return one("H", 2)
	}
	return silent(1)
}

func (c *cursor) readJ() sound {
	jose, taken := c.has(0, "jose"), c.with('j')
	switch {
	case c.starts("san "), jose && c.at == 0 && (c.last(3) || c.letter(4) == ' '):
		return one("H", 1)
	case jose:
		return one("J", 1)
	case c.at == 0, c.last(0):
		return one("J", taken)
	case c.among(1, "ltksnmbz"), c.among(-1, "skl"):
		return silent(taken)
	}
	return one("J", taken)
}

func (c *cursor) readM() sound {
	if c.has(-1, "umb") && (c.last(1) || c.has(2, "er")) { // thumb, plumber
		return one("M", 2)
	}
	return one("M", c.with('m'))
}

func (c *cursor) readP() sound {
	if c.letter(1) == 'h' {
		return one("F", 2)
	}
	return one("P", c.with('p', 'b')) // raspberry
}

func (c *cursor) readR() sound {
	if c.last(0) && c.has(-2, "ie") && !c.has(-4, "me", "ma") && !c.slavoGermanic() { // rogier, but not hochmeier
		return silent(1)
	}
	return one("R", c.with('r'))
}

func (c *cursor) readS() sound {
	switch {
	case c.letter(1) == 'l' && c.among(-1, "iy"): // island
		return silent(1)
	case c.at == 0 && c.has(0, "sugar"):
		return one("X", 1)
	case c.letter(1) == 'h':
		if c.has(2, "eim", "oek", "olm", "olz") {
			return one("S", 2)
		}
		return one("X", 2)
	case c.letter(1) == 'i' && c.among(2, "oa"):
		return one("S", 3)
	case c.at == 0 && c.among(1, "mnlw"), c.letter(1) == 'z': // smith
		return one("S", c.with('z'))
	case c.letter(1) == 'c':
		return c.readSC()
	case c.last(0) && c.has(-2, "ai", "oi"): // artois
		return silent(1)
	}
	return one("S", c.with('s'))
}

func (c *cursor) readSC() sound {
	switch {
	case c.among(2, "iey"):
		return one("S", 3)
	case c.letter(2) != 'h', c.has(3, "oo", "uy", "ed", "em"): // scale, school
		return one("SK", 3)
	}
	return one("X", 3)
}

func (c *cursor) readT() sound {
	switch {
	case c.has(1, "ion", "ia", "ch"):
		return one("X", 3)
	case !c.has(1, "h", "th"):
		return one("T", c.with('t', 'd'))
	case c.has(2, "om", "am"), c.germanic(): // thomas
		return one("T", 2)
	}
	return one("0", 2)
}

func (c *cursor) readW() sound {
	switch {
	case c.letter(1) == 'r':
		return one("R", 2)
	case c.at == 0 && (c.vowel(1) || c.letter(1) == 'h'):
		return one("A", 1)
	case c.last(0) && c.vowel(-1), c.among(-1, "eo") && c.has(1, "ski", "sky"), c.starts("sch"): // arnow
		return silent(1)
	case c.has(1, "icz", "itz"): // filipowicz
		return one("TS", 4)
	}
	return silent(1)
}

func (c *cursor) readX() sound {
	switch {
	case c.at == 0: // xavier
		return one("S", 1)
	case c.last(0) && c.has(-2, "au", "ou"): // breaux
		return silent(1)
	}
	return one("KS", c.with('c', 'x'))
}

func (c *cursor) readZ() sound {
	if c.letter(1) == 'h' { // zhao
		return one("J", 2)
	}
	return one("S", c.with('z'))
}
