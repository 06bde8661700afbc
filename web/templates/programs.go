package templates

import (
	"context"
	"encoding/json"
)

// ProgramsFolder holds a folder for each build of the site's WebAssembly programs.
const ProgramsFolder = "programs"

// Programs lets a page compute on its reader's device.
type Programs struct {
	// Build names their folder. It is empty if there are none.
	Build string
	// FirstFigure, if set, returns what a card shows until a program has come, or nil. It takes the path of the card's file.
	FirstFigure func(path string) json.RawMessage
}

type programsKey struct{}

// WithPrograms returns the context to render a page in.
func WithPrograms(ctx context.Context, programs Programs) context.Context {
	return context.WithValue(ctx, programsKey{}, programs)
}

func programsOf(ctx context.Context) Programs {
	programs, _ := ctx.Value(programsKey{}).(Programs)
	return programs
}

func (p Programs) address() string { return Link("/" + ProgramsFolder + "/" + p.Build + "/") }

func (p Programs) firstFigure(path string) json.RawMessage {
	if p.FirstFigure == nil {
		return nil
	}
	return p.FirstFigure(path)
}
