package live

import (
	"net/url"

	"gradlab/internal/teach/paper"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// Paper keeps a view of the paper's tables up to date. version is that of the status.
func Paper(opened templates.PaperView, version func() any, status func() paper.Status) Panel {
	return Panel{Version: version, Build: func(query url.Values) Content {
		view := opened
		view.Status = status()
		content := Content{Slots: view.Slots(), Figures: map[string]viz.Figure{}, Finished: len(view.Queue) == 0}
		for _, card := range templates.PaperCards {
			content.Figures[card.Name] = view.Figure(card, query).Figure
		}
		return content
	}}
}
