package paper

import (
	"fmt"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
)

const (
	sweepLegend = "The ESS of x₁ when δ is tuned to each acceptance rate, averaged over the three regressions."
	climbLegend = "No scheme converges here, so none has an ESS to compare. f(x) is the log-likelihood: it climbs from x = 0 as a chain nears the posterior, and higher is better."
)

// Sheet is any of the tables as text, for a page or a terminal.
type Sheet struct {
	Title string
	// Setting says what was run, Finding what that shows, and Legend how to read the cells. Any may be empty.
	Setting, Finding, Legend string
	// Cells are the paper's alone where the report has none, or nil if the paper prints none either.
	Cells [][]string
}

// Sheet takes one of TableNames.
func (r Report) Sheet(name string) (s Sheet) {
	switch name {
	case "sweep":
		s = Sheet{Title: "ESS at each δ-target", Legend: sweepLegend, Cells: sweepCells(r.Sweep)}
	case "theta":
		s = Sheet{Title: "Learning θ on pima", Legend: thetaLegend, Cells: r.Theta.Cells()}
		if r.Theta != nil {
			s.Setting = r.Theta.Setting
		}
	case "mnist":
		s = Sheet{Title: "Learning θ on the digits, in equal time", Legend: climbLegend}
		if r.Climb != nil {
			s.Setting, s.Finding, s.Cells = "One chain each, on "+r.Climb.Dataset+".", r.Climb.Verdict, r.Climb.Cells()
		}
	default:
		table := r.table(name)
		s = Sheet{Title: name, Setting: table.Data, Finding: table.finding(), Cells: table.Cells()}
	}
	return s
}

// table has the paper's figures alone if the report lacks the data set.
func (r Report) table(dataset string) Table {
	if at := slices.IndexFunc(r.Tables, func(t Table) bool { return t.Dataset == dataset }); at >= 0 {
		return r.Tables[at]
	}
	return PrintedTable(dataset)
}

// finding is empty until the table is finished.
func (t Table) finding() string {
	if t.Ranking == "" {
		return ""
	}
	agreeing := slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return !r.Agrees })
	return fmt.Sprintf("%s Rows that agree: %d of %d.", t.Ranking, len(agreeing), len(t.Rows))
}

// sweepCells has a column for each target. A curve lacks the points at which it has no ESS.
func sweepCells(curves []analysis.SweepCurve) [][]string {
	if curves == nil {
		return nil
	}
	var targets []float64
	cells := [][]string{{"target"}}
	for _, curve := range curves {
		cells = append(cells, []string{curve.Label})
		for _, p := range curve.Points {
			targets = append(targets, p.Target)
		}
	}
	slices.Sort(targets)
	for _, target := range slices.Compact(targets) {
		cells[0] = append(cells[0], fmt.Sprint(target))
		for i, curve := range curves {
			ess := num.Undefined()
			if at := slices.IndexFunc(curve.Points, func(p analysis.SweepPoint) bool { return p.Target == target }); at >= 0 {
				ess = curve.Points[at].ESS
			}
			cells[i+1] = append(cells[i+1], num.Format(ess))
		}
	}
	return cells
}
