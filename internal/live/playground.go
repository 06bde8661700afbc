package live

import (
	"math"
	"net/url"

	"gradlab/internal/teach/playground"
	"gradlab/internal/turn"
)

// Playground returns each side's figure, with its δ and any fault of its script, or if the view has tune, the settings
// of their tuned δ. A view whose only names a side gets that side alone.
func Playground(view url.Values, yield turn.Yield) map[string]any {
	ground, answer := playground.New(view, yield), map[string]any{}
	if ground.Fault != nil {
		answer["failure_"+playground.Density.Name] = refused(ground.Fault).Error
	}
	for _, side := range playground.Sides {
		if view.Has("only") && view.Get("only") != side {
			continue
		}
		delta := playground.SideControls(side)[1].Name
		if view.Has("tune") {
			answer[delta] = ground.Tuned(side)
			continue
		}
		picture := ground.Picture(side)
		answer[side] = picture.JSON()
		if picture.Delta > 0 {
			answer[delta] = math.Round(100*math.Log10(picture.Delta)) / 100
		}
		if picture.Delta > 0 && !math.IsInf(picture.LargestDelta, 1) {
			answer["largest_delta_"+side] = picture.LargestDelta
		}
		if fault := ScriptErrorIn(picture.Failure); fault != nil {
			answer["failure_"+side] = fault
		}
	}
	return answer
}
