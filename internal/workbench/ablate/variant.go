// Package ablate measures what each part of the design is worth, by training and measuring models that differ in that
// part.
package ablate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/workbench/baseline"
	"github.com/spellrank/spellrank/models"
)

// BaseName names the variant that the others are compared with.
const BaseName = "base"

// Variant is one way to build a model. Its three stages, which are to prepare, to fit and to finish, cost less and
// less. Variants that agree up to one share its result.
type Variant struct {
	Name    string
	options train.Options
	finish
}

// finish is what changes in a trained model.
type finish struct {
	baseline        string
	muted           candidates.Generator
	plainConfidence bool
}

// preparation and fitting are equal for variants that agree up to that stage.
func (v Variant) preparation() string {
	o, s := v.options, v.options.Sources
	return fmt.Sprint(o.Generators, o.Beam, o.Cascade, o.RawLog, s.Catalog, s.Log, s.Reference, s.Counts, len(s.Pairs))
}

func (v Variant) fitting() string {
	return fmt.Sprint(v.preparation(), v.options.Ranker, v.options.Decoder, v.options.Without)
}

// Plan returns the base variant, then those that the names ask for. A name is a family, or switches joined by "+".
// A variant that changes nothing in these sources and settings, or leaves no source, is listed in idle instead.
func Plan(o train.Options, names []string) (variants []Variant, idle []string, err error) {
	defaults := candidates.DefaultSettings()
	o.Generators, o.Beam = cmp.Or(o.Generators, defaults.Generators), cmp.Or(o.Beam, defaults.PerWord)
	o.Ranker, o.Decoder = cmp.Or(o.Ranker, models.KindLinear), cmp.Or(o.Decoder, models.FixedPoint)
	list, err := o.Features()
	if err != nil {
		return nil, nil, err
	}
	base := Variant{Name: BaseName, options: o}
	variants, families, seen := []Variant{base}, familiesOf(o, list), map[string]bool{BaseName: true}
	for _, name := range names {
		members, isFamily := families[name]
		if !isFamily {
			members = []string{name}
		}
		for _, member := range members {
			if seen[member] {
				continue
			}
			seen[member] = true
			v := Variant{Name: member, options: o}
			for part := range strings.SplitSeq(member, "+") {
				if err := v.apply(part, list); err != nil {
					return nil, nil, fmt.Errorf("variant %q: %w", member, err)
				}
			}
			s := v.options.Sources
			if v.fitting() == base.fitting() && v.finish == base.finish ||
				len(s.Catalog)+len(s.Log)+len(s.Reference)+len(s.Counts)+len(s.Pairs)+len(s.Searches) == 0 {
				idle = append(idle, member)
			} else {
				variants = append(variants, v)
			}
		}
	}
	return variants, idle, nil
}

func familiesOf(o train.Options, list []features.Feature) map[string][]string {
	each := func(prefix, except string, values ...string) (members []string) {
		for _, value := range values {
			if value != except {
				members = append(members, prefix+value)
			}
		}
		return members
	}
	var groups []string
	for _, feature := range list {
		groups = append(groups, feature.Group)
	}
	on, off := o.Generators.Names(), (candidates.AllGenerators &^ o.Generators).Names()
	families := map[string][]string{
		"features":   each("without:", features.KindGroup, groups...),
		"generators": slices.Concat(each("skip:", "", on...), each("with:", "", off...), []string{"cascade"}),
		"mutes":      each("mute:", "", on...),
		"beams":      {"beam:2", "beam:4", "beam:8", "beam:40"},
		"sources":    {"drop:catalog", "drop:log", "drop:reference", "drop:counts", "drop:pairs", "raw-log"},
		"rankers":    append(each("ranker:", o.Ranker, models.KindLinear, models.KindLambdaMART), "plain-confidence"),
		"decoders":   each("decoder:", o.Decoder, models.FixedPoint, models.RandomWalk),
		"baselines":  each("baseline:", "", baseline.Names...),
	}
	for family := range strings.FieldsSeq("features generators beams sources rankers decoders baselines") {
		families["all"] = append(families["all"], families[family]...)
	}
	return families
}

// apply throws one switch.
func (v *Variant) apply(part string, list []features.Feature) (err error) {
	name, value, hasValue := strings.Cut(part, ":")
	if hasValue {
		name += ":"
	}
	o := &v.options
	generator, generatorErr := candidates.ParseGenerators([]string{value})
	switch name {
	case "without:":
		o.Without, err = append(slices.Clip(o.Without), value), checkFeature(value, list)
	case "with:":
		o.Generators, err = o.Generators|generator, generatorErr
	case "skip:":
		if o.Generators, err = o.Generators&^generator, generatorErr; o.Generators == 0 {
			return errors.New("no generator is left")
		}
	case "mute:":
		v.muted, err = v.muted|generator&o.Generators, generatorErr
	case "beam:":
		settings := candidates.DefaultSettings()
		settings.PerWord, _ = strconv.Atoi(value) // what is no number is out of range
		o.Beam, err = settings.PerWord, settings.Validate()
	case "drop:":
		return drop(o, value)
	case "ranker:":
		o.Ranker, err = value, oneOf(value, models.KindLinear, models.KindLambdaMART)
	case "decoder:":
		o.Decoder, err = value, oneOf(value, models.FixedPoint, models.RandomWalk)
	case "baseline:":
		v.baseline, err = value, oneOf(value, baseline.Names...)
	case "cascade":
		o.Cascade = true
	case "raw-log":
		o.RawLog = o.RawLog || len(o.Sources.Log) > 0
	case "plain-confidence":
		v.plainConfidence = true
	default:
		err = errors.New("no such switch or family; --help lists them")
	}
	return err
}

func drop(o *train.Options, source string) error {
	switch s := &o.Sources; source {
	case "catalog":
		s.Catalog = nil
	case "log":
		s.Log = nil
	case "reference":
		s.Reference = nil
	case "counts":
		if s.Counts != nil {
			s.Counts, s.General = nil, nil // the general model's counts would stand in for them
		}
	case "pairs":
		s.Pairs, o.PairFiles = nil, nil
	}
	return oneOf(source, "catalog", "log", "reference", "counts", "pairs")
}

func checkFeature(name string, list []features.Feature) error {
	at := slices.IndexFunc(list, func(f features.Feature) bool { return f.Name == name || f.Group == name })
	switch {
	case at < 0:
		return fmt.Errorf("no feature or group of features is called %q", name)
	case list[at].Group == features.KindGroup:
		return errors.New("every ranker needs the kinds of edit")
	}
	return nil
}

func oneOf(value string, known ...string) error {
	if slices.Contains(known, value) {
		return nil
	}
	return fmt.Errorf("%q is not one of %s", value, strings.Join(known, ", "))
}
