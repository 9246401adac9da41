package solve

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Flag is an option of the command.
type Flag struct {
	Name   string // without the dashes
	Usage  string // a word in `backquotes` names the value
	Switch bool   // it takes no value
}

var commonFlags = []Flag{
	{Name: "format", Usage: "read the file as format `F`"},
	{Name: "algorithm", Usage: "solve with algorithm `A`"},
	{Name: "time-limit", Usage: "stop after this `TIME`, such as 10s or 2m"},
	{Name: "seed", Usage: "seed the random choices with `N`"},
	{Name: "json", Usage: "print the answer as one JSON object", Switch: true},
}

// Flags lists the common flags and the formats' own, each once, with its use in
// each format.
func Flags() []Flag {
	var merged []Flag
	for _, f := range formats {
		for _, flag := range f.flags {
			i := slices.IndexFunc(merged, func(m Flag) bool { return m.Name == flag.Name })
			if i < 0 {
				merged = append(merged, flag)
			} else if plain := strings.ReplaceAll(flag.Usage, "`", ""); !strings.Contains(strings.ReplaceAll(merged[i].Usage, "`", ""), plain) {
				merged[i].Usage += "; or " + plain
			}
		}
	}
	for i, flag := range merged {
		merged[i].Usage += " (" + strings.Join(takers(flag.Name), ", ") + ")"
	}
	return slices.Concat(commonFlags, merged)
}

// takers returns the names of the formats that take a flag.
func takers(flag string) (names []string) {
	for _, f := range formats {
		if slices.ContainsFunc(f.flags, func(own Flag) bool { return own.Name == flag }) {
			names = append(names, f.name)
		}
	}
	return names
}

// flagValues holds the flags that were given, by name.
type flagValues map[string]string

func (v flagValues) suit(f format) error {
	for _, name := range slices.Sorted(maps.Keys(v)) {
		if names := takers(name); !slices.Contains(names, f.name) {
			return usageErrorf("--%s does not apply to the format %s, only to %s", name, f.name, strings.Join(names, ", "))
		}
	}
	return nil
}

// on reports whether a switch was given.
func (v flagValues) on(name string) bool { return v[name] == "true" }

// integer returns a flag's value, which must be at least least, or otherwise
// if the flag was not given.
func (v flagValues) integer(name string, least, otherwise int) (int, error) {
	value, given := v[name]
	if !given {
		return otherwise, nil
	}
	n, err := strconv.Atoi(value)
	if err != nil || n < least {
		return 0, usageErrorf("--%s must be a whole number, at least %d, not %q", name, least, value)
	}
	return n, nil
}

// A UsageError is a wrong call, as opposed to a wrong file.
type UsageError struct{ error }

func usageErrorf(format string, args ...any) error {
	return UsageError{fmt.Errorf(format, args...)}
}
