// Command site writes gradlab as plain files, for any static host.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"

	"github.com/alecthomas/kong"

	"gradlab/internal/site"
	"gradlab/internal/teach/course"
)

type flags struct {
	Out     string `required:"" placeholder:"DIR" help:"The folder to write: a new or an empty one, or one with an earlier site."`
	Lessons string `placeholder:"DIR" help:"A folder of lessons in Markdown, which add to ours or replace them."`
}

func main() {
	var given flags
	command := kong.Parse(&given, kong.Name("site"), kong.Description("Write gradlab as plain files, for any static host."))
	command.FatalIfErrorf(write(given))
}

func write(given flags) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	lessons, notes, err := course.Load(given.Lessons)
	if err != nil {
		return err
	}
	for _, note := range notes {
		fmt.Fprintln(os.Stderr, note)
	}
	fmt.Fprintln(os.Stderr, "Compiling the engine for browsers. The first time, that takes a minute or two.")
	if err := site.Write(ctx, site.Options{Out: given.Out, Course: lessons}); err != nil {
		return err
	}
	fmt.Printf("The site is in %s. Put that folder on any web host; a browser cannot run it from the disk.\n", given.Out)
	return nil
}
