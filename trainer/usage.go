package main

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// advancedGroups are the groups of flags that only --help-all lists, in its order.
var advancedGroups = []string{"Reading files", "Limits on a log", "Limits on pairs", "Intervals on pairs", "Tuning",
	"Experiments"}

// everydayFlags are listed by --help although their group is not.
var everydayFlags = []string{"columns", "popularity-column", "sql", "encoding", "events-of"}

// grammar returns commands, or only the one that args start with: kong takes over 10 ms to read them all.
func grammar(args []string) any {
	var fields []reflect.StructField
	for field := range reflect.TypeFor[commands]().Fields() {
		if _, isCommand := field.Tag.Lookup("cmd"); !isCommand || len(args) > 0 && args[0] == strings.ToLower(field.Name) {
			fields = append(fields, field)
		}
	}
	if _, isCommand := fields[0].Tag.Lookup("cmd"); !isCommand {
		return &commands{}
	}
	return reflect.New(reflect.StructOf(fields)).Interface()
}

// helpAllFlag prints the help with every flag.
type helpAllFlag bool

func (helpAllFlag) BeforeReset(command *kong.Context) error {
	defer command.Exit(0)
	return printHelp(kong.HelpOptions{ValueFormatter: kong.DefaultHelpValueFormatter}, command, true)
}

func printHelp(options kong.HelpOptions, command *kong.Context, all bool) error {
	place := func(flag *kong.Flag) int {
		if flag.Group == nil {
			return -1
		}
		return slices.Index(advancedGroups, flag.Group.Key)
	}
	hidden := 0
	if node := command.Selected(); node != nil {
		slices.SortStableFunc(node.Flags, func(a, b *kong.Flag) int { return place(a) - place(b) })
		for _, flag := range node.Flags {
			if !all && place(flag) >= 0 && !slices.Contains(everydayFlags, flag.Name) {
				flag.Hidden = true
				hidden++
			}
		}
	}
	err := kong.DefaultHelpPrinter(options, command)
	if hidden > 0 {
		fmt.Fprintf(command.Stdout, "\n--help-all lists %d more flags, which few need.\n", hidden)
	}
	return err
}

// checkRanges holds each number that was given to its flag's tag: `range:"1,64"`, or `range:"1"` for 1 or more.
func checkRanges(command *kong.Context) error {
	for _, step := range command.Path {
		if step.Flag == nil || !step.Flag.Tag.Has("range") {
			continue
		}
		least, most := 0.0, math.MaxFloat64
		limits, _ := fmt.Sscanf(step.Flag.Tag.Get("range"), "%g,%g", &least, &most)
		switch number := reflect.Indirect(step.Flag.Target).Convert(reflect.TypeFor[float64]()).Float(); {
		case number >= least && number <= most:
		case limits == 1:
			return fmt.Errorf("--%s must be %g or more", step.Flag.Name, least)
		default:
			return fmt.Errorf("--%s must be from %.7g to %.7g", step.Flag.Name, least, most)
		}
	}
	return nil
}
