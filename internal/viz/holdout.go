package viz

import (
	"fmt"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/predict"
)

var holdoutPlot = answer(Plot{
	Name: "holdout", Title: "On rows that it has not seen",
	Help: "These rows had no part in the fit or in the choice of the model. Less is better. The error is the root mean square, and the log " +
		"loss is minus the mean logarithm of the probability that was given to what happened. If a linear model does as well, it is enough.",
}, func(of *plan.Plan) bool { return of.Data.Holdout != nil }, func(b *Board, s *analysis.Sampler, _ View) (Figure, error) {
	h, title := s.Holdout(), "error"
	var names, described, covered []string
	var intervals []predict.Interval
	for _, m := range h.Models() {
		loss := float64(m.Error)
		if !h.Constant.Error.Defined() {
			title, loss = "log loss", float64(m.LogLoss)
		}
		if m.Coverage.Defined() {
			covered = append(covered, fmt.Sprintf("%.0f%% for %s", 100*m.Coverage, m.Name))
		}
		names, intervals = append(names, m.Name), append(intervals, predict.Interval{Mean: loss, Upper: loss})
		described = append(described, m.Name+" "+number(loss))
	}
	if b.Data.ExposureName != "" { // where the fit shows rates
		title += " in the count of " + b.Data.ResponseName
	}
	f := intervalRows(title, names, intervals)
	for k, interval := range intervals {
		f.add(text(interval.Mean, float64(len(names)-1-k)+0.12, number(interval.Mean), "n", Ink))
	}
	f.X.Max *= 1.06
	if f.Note = h.Caution(); covered != nil {
		f.Note = "Inside the 95% intervals: " + strings.Join(covered, ", ") + ". " + f.Note
	}
	f.Alt = fmt.Sprintf("The %s on held-out rows: %s.", title, strings.Join(described, ", "))
	return f, nil
})
