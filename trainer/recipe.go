package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/workbench/refresh"
)

// recipeFlags are all that decides what a model holds.
type recipeFlags struct {
	Compact bool `group:"Tuning" help:"Write a file of a third of the size, which loads more slowly."`
	sourceFlags
	rankerFlags
}

// trainingOptions checks the flags, and reads what is small.
func trainingOptions(s *session, sources *sourceFlags, ranker *rankerFlags) (train.Options, error) {
	options, err := sources.options(s)
	if err == nil {
		err = ranker.apply(&options)
	}
	return options, err
}

// givenFlags returns the recipe's flags that stand on the command line, as values that parse to the same anywhere.
func givenFlags(command *kong.Context) (map[string][]string, error) {
	given := map[string][]string{}
	known := kong.Must(&recipeFlags{}).Model.Flags
	for _, step := range command.Path {
		flag := step.Flag
		if flag == nil || !slices.ContainsFunc(known, func(f *kong.Flag) bool { return f.Name == flag.Name }) {
			continue
		}
		values := valuesOf(flag)
		for i, value := range values {
			if !isPath(flag, value) {
				continue
			}
			var err error
			if values[i], err = absolute(value); err != nil {
				return nil, err
			}
		}
		given[flag.Name] = values
	}
	return given, nil
}

func valuesOf(flag *kong.Flag) (values []string) {
	switch target := flag.Target; target.Kind() {
	case reflect.Slice:
		for _, element := range target.Seq2() {
			value := fmt.Sprint(element)
			if flag.Tag.Sep > 0 {
				value = kong.JoinEscaped([]string{value}, flag.Tag.Sep)
			}
			values = append(values, value)
		}
	case reflect.Map:
		for key, element := range target.Seq2() {
			values = append(values, fmt.Sprintf("%v=%v", key, element))
		}
		slices.Sort(values)
	default:
		values = []string{fmt.Sprint(reflect.Indirect(target))}
	}
	return values
}

func namesFiles(flag *kong.Flag) bool {
	return flag.PlaceHolder == "FILE" || flag.PlaceHolder == "FOLDER" || flag.Name == "hunspell"
}

func isPath(flag *kong.Flag, value string) bool {
	switch {
	case !namesFiles(flag), value == "", database.IsAddress(value), flag.Name == "offensive" && value == "none":
		return false
	case flag.Name == "hunspell": // or else the name of one of the system's dictionaries
		_, err := os.Stat(strings.TrimSuffix(strings.TrimSuffix(value, ".aff"), ".dic") + ".dic")
		return err == nil || filepath.Base(value) != value
	}
	return true
}

// newRecipe leaves the secrets out of the flags.
func newRecipe(flags map[string][]string) refresh.Recipe {
	recipe := refresh.Recipe{Version: refresh.RecipeVersion, Flags: map[string][]string{}}
	for name, values := range flags {
		for _, value := range values {
			if name != "sql" { // whose WHERE may look like a connection string
				value = recorded(value)
			}
			if !refresh.IsSecret(name) {
				recipe.Flags[name] = append(recipe.Flags[name], value)
			}
		}
	}
	return recipe
}

func recorded(value string) string {
	if database.IsAddress(value) {
		return refresh.WithoutSecrets(value)
	}
	return value
}

// mergeFlags lays the given flags over the recorded ones: a source is added, and any other flag takes its place.
func mergeFlags(flags, given map[string][]string) {
	for _, flag := range kong.Must(&recipeFlags{}).Model.Flags {
		values, isGiven := given[flag.Name]
		if !isGiven {
			continue
		}
		if !namesFiles(flag) || !flag.IsSlice() {
			flags[flag.Name] = nil
		}
		for _, value := range values {
			at := slices.IndexFunc(flags[flag.Name], func(old string) bool { return recorded(old) == recorded(value) })
			if at >= 0 {
				flags[flag.Name][at] = value
			} else {
				flags[flag.Name] = append(flags[flag.Name], value)
			}
		}
	}
}

// forget takes a flag, given by its name, or a source out of the flags.
func forget(flags map[string][]string, what string) (found bool) {
	if name := strings.TrimPrefix(what, "--"); flags[name] != nil {
		delete(flags, name)
		return true
	}
	path, _ := absolute(what)
	for name, values := range flags {
		flags[name] = slices.DeleteFunc(values, func(value string) bool { return value == path || value == recorded(what) })
		found = found || len(flags[name]) < len(values)
	}
	return found
}

func parseRecipe(flags map[string][]string) (*recipeFlags, error) {
	parsed := &recipeFlags{}
	command, err := kong.Must(parsed, kong.NoDefaultHelp()).Parse(refresh.Recipe{Flags: flags}.Args())
	if err != nil {
		return nil, err
	}
	return parsed, checkRanges(command)
}
