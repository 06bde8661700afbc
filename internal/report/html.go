// Package report writes the files that leave the program: posteriors, predictions, draws, and a whole run as one
// HTML file.
package report

//go:generate go tool -modfile=../../tools/go.mod templ generate -log-level warn

import (
	"bytes"
	"context"
	"io"
	"net/url"
	"regexp"
	"time"

	"gradlab/internal/judge"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
)

// Patience is how long a file is worth delaying for a better reference run.
const Patience = 10 * time.Second

// Subject is the run that an HTML report is about.
type Subject struct {
	*viz.Board
	// Name is the user's, if it has one, and Command repeats it. CommandHint says what that needs, and what it will do.
	Name, Command, CommandHint string
	// Notes are the data's, worded for wherever the run was made.
	Notes []string
}

// figure is a plot, drawn as an svg element.
type figure struct{ title, help, alt, svg string }

// WriteHTML writes a report that needs no other file. view holds the settings of its plots, as the address of the run's page does.
func WriteHTML(ctx context.Context, w io.Writer, run Subject, view url.Values, yield turn.Yield) error {
	var figures []figure
	for _, plot := range viz.PlotsOf(run.Plan) {
		if plot.Section == viz.Tuning {
			continue
		}
		yield.Now()
		built := plot.Build(run.Board, plot.ViewOf(run.Plan, view))
		var file bytes.Buffer
		if err := export.Write(&file, built, plot.Title, "svg"); err != nil {
			return err
		}
		figures = append(figures, figure{plot.Title, plot.Help, built.Alt + " " + built.Note, asElement(file.String())})
	}
	if damage := run.Damage(); damage != nil {
		return damage
	}
	return page(run, run.Judge(judge.CostNamed(view.Get("per"))), figures).Render(ctx, w)
}

var svgOpening = regexp.MustCompile(`(?s)^.*?<svg[^>]*?(viewBox="[^"]*")[^>]*>`)

// asElement drops what only a file of its own needs. The text in it is outlines, so none of a user's can be markup.
func asElement(svgFile string) string { return svgOpening.ReplaceAllString(svgFile, "<svg $1>") }
