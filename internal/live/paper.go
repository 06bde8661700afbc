package live

import (
	"net/url"
	"time"

	"gradlab/internal/teach/paper"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// Paper shows a reproduction. latest returns how far it has come, or nil before any, and its report so far.
func Paper(latest func() (*paper.Progress, paper.Report)) Panel {
	version := func() any {
		if progress, _ := latest(); progress == nil || progress.Finished {
			return progress
		}
		return time.Now().Unix()
	}
	return Panel{version, func(view url.Values) Content {
		progress, report := latest()
		content := Content{
			Slots:   Slots{"progress": templates.PaperProgress(progress), "tables": templates.PaperTables(report)},
			Figures: map[string]viz.Figure{}, Finished: progress != nil && progress.Finished,
		}
		for _, card := range templates.PaperCards {
			content.Figures[card.Name] = PaperFigure(card.Name, report, view).Figure
		}
		return content
	}}
}

// PaperFigure returns the figure of one of templates.PaperCards. It is empty until the report has it.
func PaperFigure(name string, report paper.Report, view url.Values) paper.Figure {
	for _, figure := range report.Figures {
		if figure.Name == name || figure.Name == name+"-"+templates.PaperDataset().Value(view) {
			return figure
		}
	}
	return paper.Figure{Figure: viz.Figure{Empty: "A reproduction draws this when it gets here.", Alt: "Not drawn yet."}}
}
