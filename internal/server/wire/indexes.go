package wire

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
)

// No engine lets an index start with an underscore, so these are free as names of models.
const (
	// NoModel never suggests anything.
	NoModel = "_none"
	// DefaultModel is whichever of the default models has the query's language.
	DefaultModel = "_default"
)

const (
	// maxIndexes is how many of a search's index names are looked at.
	maxIndexes = 100
	// maxIndexLength is the engines' own limit on a name, in bytes.
	maxIndexLength = 255
)

// Indexes says which model answers for the name of an index, alias or core.
type Indexes struct {
	// Patterns are tried in order on a name that is no model's.
	Patterns []IndexPattern
	// Trained gives a model by the index that it was trained from. It is for a name that no pattern matches.
	Trained map[string]string
	// NoDefault gives NoModel to a name that nothing matches.
	NoDefault bool
	// Failed lists the models whose files were refused. Their names are still theirs.
	Failed []string
}

// ModelFor gives the model of the first of the comma-separated names that has one. Otherwise it gives NoModel,
// or "" for the default. A name that is meant for a model that is missing never gets the default.
func (x *Indexes) ModelFor(names string, models []spellrank.ModelInfo) string {
	otherwise := ""
	if x.NoDefault {
		otherwise = NoModel
	}
	for _, name := range searchedIndexes(names) {
		switch model := x.lookUp(name, models); model {
		case "":
		case NoModel:
			otherwise = NoModel
		case DefaultModel:
			return ""
		default:
			return model
		}
	}
	return otherwise
}

// Owned reports whether the names are all those of one model's own indexes. The default model that stands in for
// an unknown index does not own it.
func (x *Indexes) Owned(names string, models []spellrank.ModelInfo) bool {
	var owners []string
	for _, name := range searchedIndexes(names) {
		owners = append(owners, x.lookUp(name, models))
	}
	owners = slices.Compact(owners)
	return len(owners) == 1 && owners[0] != "" && owners[0] != NoModel && strings.Count(names, ",") < maxIndexes
}

// searchedIndexes leaves out the names with a minus, as a search does.
func searchedIndexes(names string) []string {
	list := strings.SplitN(names, ",", maxIndexes+1)
	return slices.DeleteFunc(list[:min(len(list), maxIndexes)], func(name string) bool {
		return strings.HasPrefix(name, "-")
	})
}

// lookUp gives the model that one index is meant for, NoModel if that is not served, and "" if there is none.
func (x *Indexes) lookUp(name string, models []spellrank.ModelInfo) string {
	served := func(name string) bool {
		return slices.ContainsFunc(models, func(m spellrank.ModelInfo) bool { return m.Name == name })
	}
	switch {
	case served(name):
		return name
	case slices.Contains(x.Failed, name):
		return NoModel
	}
	switch model, matched := x.match(name); {
	case !matched:
		return x.Trained[name]
	case served(model), model == DefaultModel:
		return model
	}
	return NoModel
}

func (x *Indexes) match(name string) (model string, matched bool) {
	if len(name) > maxIndexLength {
		return "", false
	}
	name = strings.Trim(name, "<>") // these hold date math: <logs-{now/d}>
	for _, pattern := range x.Patterns {
		if stars := pattern.index.FindStringSubmatch(name); stars != nil {
			model = pattern.model[0]
			for i, text := range pattern.model[1:] {
				model += stars[i+1] + text
			}
			return model, true
		}
	}
	return "", false
}

// IndexPattern gives the indexes whose names match it to a model.
type IndexPattern struct {
	index *regexp.Regexp
	// model is the model's name, cut at its stars.
	model []string
}

// ParseIndexPattern reads PATTERN=MODEL. A star in PATTERN matches as much as it can, and the stars in MODEL stand
// for what those of PATTERN matched, in order.
func ParseIndexPattern(given string) (IndexPattern, error) {
	index, model, _ := strings.Cut(given, "=")
	index, model = strings.TrimSpace(index), strings.TrimSpace(model)
	if index == "" || model == "" {
		return IndexPattern{}, fmt.Errorf("%q is not PATTERN=MODEL, such as products_*=shop", given)
	}
	if strings.Count(model, "*") > strings.Count(index, "*") {
		return IndexPattern{}, fmt.Errorf("%q has more stars in its model than in its pattern", given)
	}
	parts := strings.Split(index, "*")
	for i, part := range parts {
		parts[i] = regexp.QuoteMeta(part)
	}
	compiled, err := regexp.Compile("(?s)^" + strings.Join(parts, "(.*)") + "$")
	return IndexPattern{compiled, strings.Split(model, "*")}, err
}

// Serves reports whether the pattern can give an index to one of the models.
func (p IndexPattern) Serves(models []spellrank.ModelInfo) bool {
	return len(p.model) > 1 || p.model[0] == DefaultModel ||
		slices.ContainsFunc(models, func(m spellrank.ModelInfo) bool { return m.Name == p.model[0] })
}

// GivesAny reports whether a pattern or a training gives some index to one of the models.
func (x *Indexes) GivesAny(models []spellrank.ModelInfo) bool {
	return slices.ContainsFunc(x.Patterns, func(p IndexPattern) bool { return p.Serves(models) }) ||
		slices.ContainsFunc(slices.Collect(maps.Values(x.Trained)), func(model string) bool { return model != NoModel })
}
