package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gradlab/internal/cli/outfile"
	"gradlab/internal/outside/files"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
)

// outsideEntry is what one --outside names, with its label in the race.
type outsideEntry struct {
	*files.Entry
	path, label string
}

type outsideEntries []*outsideEntry

// readOutside reads each entry, and prints how.
func readOutside(paths []string, messages io.Writer) (entries outsideEntries, err error) {
	for i, path := range paths {
		if path == "" {
			return nil, errors.New("--outside: give a JSON file, a folder of CmdStan's output, or a file of draws")
		}
		if slices.Contains(paths[:i], path) {
			return nil, fmt.Errorf("--outside: %s is given twice", path)
		}
		entry, err := files.Reader{}.Path(path)
		if err != nil {
			return nil, fmt.Errorf("--outside: %w", err)
		}
		printRemarks(messages, path, entry.Reading)
		entries = append(entries, &outsideEntry{Entry: entry, path: path})
	}
	return entries, nil
}

// each puts the entry's path before its error.
func (entries outsideEntries) each(do func(*outsideEntry) error) error {
	for _, e := range entries {
		if err := do(e); err != nil {
			return fmt.Errorf("--outside: %s: %w", e.path, err)
		}
	}
	return nil
}

// addTo declares the entries. One that the spec declares already, as a repeated command's does, is given its files.
func (entries outsideEntries) addTo(spec *plan.Spec) error {
	var taken []string
	var waiting []int
	for i, s := range spec.Samplers {
		if taken = append(taken, s.LabelOrName()); s.IsOutside() {
			waiting = append(waiting, i)
		}
	}
	places := entries.match(spec.Samplers, waiting)
	for _, i := range waiting {
		if places[i] == nil {
			return fmt.Errorf("the entry %q is another program's; give its draws with --outside, under that label or none", taken[i])
		}
		places[i].label = spec.Samplers[i].Label
	}
	// Labels that were given come first, so that a file's name never takes one.
	for _, e := range entries {
		if e.label != "" || e.Label == "" {
			continue
		}
		if slices.ContainsFunc(taken, func(other string) bool { return strings.EqualFold(other, e.Label) }) {
			return fmt.Errorf("--outside: %s: the label %.60q is another entry's too; give each its own", e.path, e.Label)
		}
		taken = append(taken, e.Label)
	}
	return entries.each(func(e *outsideEntry) error {
		place := slices.Index(places, e)
		if place < 0 {
			place, spec.Samplers = len(spec.Samplers), append(spec.Samplers, plan.SamplerSpec{})
		}
		err := e.Declare(&spec.Samplers[place], taken)
		e.label = spec.Samplers[place].Label
		taken = append(taken, e.label)
		return err
	})
}

// match returns the entry for each of the spec's places that wait: by its label or name, or else the next without a label.
func (entries outsideEntries) match(samplers []plan.SamplerSpec, waiting []int) outsideEntries {
	places := make(outsideEntries, len(samplers))
	for _, fits := range []func(e *outsideEntry, label string) bool{
		func(e *outsideEntry, label string) bool { return label != "" && e.Label == label },
		func(e *outsideEntry, label string) bool { return e.Label == "" && e.Name == label },
		func(e *outsideEntry, label string) bool { return e.Label == "" || label == "" },
	} {
		for _, i := range waiting {
			for _, e := range entries {
				if places[i] == nil && !slices.Contains(places, e) && fits(e, samplers[i].Label) {
					places[i] = e
				}
			}
		}
	}
	return places
}

// enter gives the race their draws, and then lets go of them, since the race keeps its own.
func (entries outsideEntries) enter(run *race.Race, p *plan.Plan) error {
	if err := entries.each(func(e *outsideEntry) error { return e.Check(p) }); err != nil {
		return err
	}
	return entries.each(func(e *outsideEntry) error {
		defer func() { e.Entry = nil }()
		return store.Explain(e.Enter(run, p, e.label))
	})
}

// inputs lists the files that were read, which no output may replace.
func (entries outsideEntries) inputs() (inputs []outfile.File) {
	for _, e := range entries {
		for _, path := range e.Files {
			inputs = append(inputs, outfile.File{Flag: "--outside", Path: path})
		}
	}
	return inputs
}

// outsideAgain returns the flags that read the same entries.
func outsideAgain(paths []string) (flags string) {
	for _, path := range paths {
		flags += " --outside=" + phrase.ShellWord(path)
	}
	return flags
}
