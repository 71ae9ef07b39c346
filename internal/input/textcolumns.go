package input

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A catalog's columns are chosen by their names and not by what they hold, since a column of customers' names or of
// internal notes looks just like one of authors, and a model offers its words to everybody.

var (
	textNames = usualNames("text")
	nameWord  = regexp.MustCompile(`\p{Lu}?[\p{Ll}\pM]+|\pL+`)
)

// nameRank is how surely a name is that of text which people search for.
type nameRank int

const (
	// otherName has a word such as "id" or "customer".
	otherName nameRank = iota
	// fillerName says nothing, as "value" or "en" do.
	fillerName
	// detailName is text, but only beside a textName.
	detailName
	textName
)

var wordRanks = func() map[string]nameRank {
	ranks := map[string]nameRank{}
	for rank, kind := range []string{fillerName: "filler", detailName: "detail", textName: "text"} {
		for _, name := range usualNames(kind) {
			ranks[name] = nameRank(rank)
		}
	}
	return ranks
}()

func rankWord(word string) nameRank {
	word = foldName(word)
	return cmp.Or(wordRanks[word], wordRanks[strings.TrimSuffix(word, "s")])
}

// rankName goes by the words of a name or path: manufacturer_value, authorName and brand.name are text, while
// brand_id, customer_name and reviews.body are not.
func rankName(name string) nameRank {
	if len(name) > maxPathBytes {
		return otherName
	}
	best := fillerName
	for part := range strings.SplitSeq(strings.TrimPrefix(name, "g:"), ".") {
		ranks := []nameRank{rankWord(part)}
		if ranks[0] == otherName {
			ranks[0] = fillerName
			for _, word := range nameWord.FindAllString(part, -1) {
				ranks = append(ranks, rankWord(word))
			}
		}
		if slices.Contains(ranks, otherName) {
			return otherName
		}
		best = max(best, slices.Max(ranks))
	}
	return best
}

func isTextName(name string) bool { return rankName(name) == textName }

// hasNamedColumns reports whether --columns gives names, all of which the cells have.
func (o Options) hasNamedColumns(cells []string) bool {
	return slices.ContainsFunc(o.Columns, isColumnName) &&
		!slices.ContainsFunc(o.Columns, func(wanted string) bool { return len(namedColumns(cells, wanted)) == 0 })
}

// isCatalogHeader wants the columns that the flag names, or a usual name.
func (o Options) isCatalogHeader(cells []string) bool {
	cells = cells[:min(len(cells), maxKeys)]
	return o.hasNamedColumns(cells) || findUsual(cells, textNames) >= 0 || slices.ContainsFunc(cells, isTextName) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, " ") || isCount(cell) })
}

// namedColumns finds what --columns means by a name: a column, all that lie in an object, or all that a star matches.
func namedColumns(names []string, wanted string) (columns []int) {
	if column := findColumn(names, wanted, nil); column >= 0 {
		columns = append(columns, column)
	}
	for column, name := range names {
		matched, _ := path.Match(wanted, name) // a malformed pattern matches nothing
		if matched || strings.HasPrefix(name, wanted+".") {
			columns = append(columns, column)
		}
	}
	// An engine's multi-field, such as title.keyword, is stored as its parent.
	if parent, _, nested := strings.Cut(wanted, "."); len(columns) == 0 && nested && slices.Contains(names, parent) &&
		!slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, parent+".") }) {
		return []int{slices.Index(names, parent)}
	}
	return columns
}

// textColumns returns the columns to read, and those of --columns that the table lacks.
func (t *table) textColumns() (columns []int, missing []string) {
	for _, wanted := range t.Columns {
		found := namedColumns(t.names, strings.TrimSpace(wanted))
		if len(found) == 0 || !t.hasColumn(found[0]) {
			missing = append(missing, wanted)
			continue
		}
		for _, column := range found {
			if !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
		}
	}
	if len(t.Columns) > 0 {
		return columns, missing
	}
	names := t.names
	if !slices.ContainsFunc(names, isTextName) {
		names = lastParts(names) // the items may lie under a key of any name
	}
	hasText := slices.ContainsFunc(names, isTextName)
	for column, name := range names {
		if hasText && rankName(name) >= detailName && !t.holdsIDs(column) {
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 && !t.hasColumn(1) {
		return []int{0}, nil
	}
	return columns, nil
}

// holdsIDs finds a column such as color, where a shop keeps the number of the label that is in color_value.
func (t *table) holdsIDs(column int) bool {
	isFilled := func(r row) bool { return r.cell(column) != "" }
	isText := func(r row) bool { return strings.Trim(r.cell(column), "0123456789"+valueSeparator) != "" }
	return !slices.ContainsFunc(t.sample, isText) && slices.ContainsFunc(t.sample, isFilled)
}

// reportColumns says which columns are read and which are not, so that a missing one is seen.
func (t *table) reportColumns(columns []int) {
	var read, others []string
	for column, name := range t.names {
		if slices.Contains(columns, column) {
			read = append(read, name)
		} else if name != "" {
			others = append(others, name)
		}
	}
	switch {
	case len(read) == 0:
		t.reportf("reading column %s, without a header", cmp.Or(strings.Join(t.Columns, ", "), "1"))
	case len(others) == 0:
		t.reportf("reading the columns %s", listed(read))
	default:
		t.reportf("reading the columns %s; not %s (--columns chooses others)", listed(read), listed(others))
	}
}
