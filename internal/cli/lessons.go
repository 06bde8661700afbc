package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gradlab/internal/phrase"
	"gradlab/internal/teach/course"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

type lessonsCommand struct {
	Copy     copyLessonsCommand  `cmd:"" help:"Write the built-in lessons' files, to change or to copy from."`
	Check    checkLessonsCommand `cmd:"" help:"Find the mistakes in a folder of lessons, or else list the course."`
	Pictures picturesCommand     `cmd:"" help:"List the pictures that a lesson can show, with their settings."`
}

// loadCourse tells the user the notes on a folder of lessons.
func (c console) loadCourse(dir string) (lessons.Course, error) {
	loaded, notes, err := course.Load(dir)
	for _, note := range notes {
		fmt.Fprintln(c.messages, note)
	}
	if mistakes, ok := err.(interface{ Unwrap() []error }); ok {
		fmt.Fprintln(c.messages, err) // each on a line of its own, where an editor finds it
		return nil, fmt.Errorf("the lessons in %s have %s", dir, phrase.Counted(len(mistakes.Unwrap()), "mistake"))
	}
	return loaded, err
}

type copyLessonsCommand struct {
	Dir   string   `arg:"" help:"The folder to write them in. No file is overwritten."`
	Names []string `arg:"" optional:"" help:"The lessons, by the names in their addresses (default: all)."`
}

func (cmd *copyLessonsCommand) Run(c console) error {
	var known []string
	var chosen []lessons.File
	for _, f := range course.Files() {
		name := strings.TrimSuffix(f.Name, ".md")
		if known = append(known, name); cmd.Names == nil || slices.Contains(cmd.Names, name) {
			chosen = append(chosen, f)
		}
	}
	for _, name := range cmd.Names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no lesson %q; choose from %s", name, phrase.And(known))
		}
	}
	for _, f := range chosen {
		if _, err := os.Lstat(filepath.Join(cmd.Dir, f.Name)); err == nil {
			return fmt.Errorf("%s is there already, so nothing was written", filepath.Join(cmd.Dir, f.Name))
		}
	}
	if err := os.MkdirAll(cmd.Dir, 0o777); err != nil {
		return err
	}
	for _, f := range chosen {
		text, err := fs.ReadFile(f.Folder, f.Name)
		if err := errors.Join(err, os.WriteFile(filepath.Join(cmd.Dir, f.Name), text, 0o666)); err != nil {
			return err
		}
		fmt.Fprintln(c.out, filepath.Join(cmd.Dir, f.Name))
	}
	return nil
}

type checkLessonsCommand struct {
	Dir string `arg:"" help:"The folder of lessons."`
}

func (cmd *checkLessonsCommand) Run(c console) error {
	loaded, err := c.loadCourse(cmd.Dir)
	for i, l := range loaded {
		var own string
		if _, err := os.Stat(filepath.Join(cmd.Dir, l.Name+".md")); err == nil {
			own = " (yours)"
		}
		fmt.Fprintf(c.out, "%2d. %s: %s%s\n", i+1, l.Name, l.Title, own)
	}
	return err
}

type picturesCommand struct{}

func (*picturesCommand) Run(c console) error {
	list := func(heading string, controls []viz.Control) {
		fmt.Fprintln(c.out, heading)
		for _, control := range controls {
			fmt.Fprintf(c.out, "    %s\n", describeControl(control))
		}
	}
	for _, d := range demos.All {
		var titles []string
		for _, panel := range d.Panels {
			titles = append(titles, panel.Title)
		}
		list(d.Name+": "+strings.Join(titles, "; "), d.Settings())
	}
	list(demos.PlaygroundName+": one sampler or two, on any of the playground's targets", demos.PlaygroundSettings(nil))
	for _, l := range playground.Likelihoods[1:] {
		list("  or, with likelihood: "+l.Family, l.Controls)
	}
	return nil
}

func describeControl(c viz.Control) string {
	line := fmt.Sprintf("%-24s", strings.TrimSpace(c.Name+": "+c.Default))
	switch {
	case c.Kind == viz.Choice:
		return fmt.Sprintf("%s %s: %s", line, c.Label, phrase.Or(c.Options))
	case c.Kind == "":
		return line + " (pairs γ:v)"
	case strings.HasPrefix(c.Name, "log_"):
		return fmt.Sprintf("%s %s, as a power of ten from %g to %g", line, c.Label, c.Min, c.Max)
	}
	return fmt.Sprintf("%s %s, from %g to %g", line, c.Label, c.Min, c.Max)
}
