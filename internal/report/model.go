package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/target"
)

// inputsShown is the most inputs whose table begins open.
const inputsShown = 30

type fact struct{ name, value string }

// exact has every digit, since these numbers are for building the model again.
func exact(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// centreInWords hides the rounding in the mean of a standardised input.
func centreInWords(centre []float64) string {
	words := make([]string, len(centre))
	for i, v := range centre {
		if math.Abs(v) < 1e-13 {
			v = 0
		}
		words[i] = exact(v)
	}
	return strings.Join(words, ", ")
}

// modelFacts words all of a model but its inputs.
func modelFacts(m *target.Model) (facts []fact) {
	add := func(name, value string) {
		if value != "" {
			facts = append(facts, fact{name, value})
		}
	}
	add("Likelihood", strings.TrimSuffix(m.Likelihood+": "+m.Formula, ": "))
	for _, name := range slices.Sorted(maps.Keys(m.Parameters)) {
		add("Its "+name, exact(m.Parameters[name]))
	}
	add("Response", strings.TrimSuffix(m.Response.Name+", not rescaled, in "+m.Response.Unit, ", in "))
	var classes []string
	for code, label := range m.Classes {
		classes = append(classes, fmt.Sprintf("“%s” is %d", label, code))
	}
	add("Classes", strings.Join(classes, ", "))
	add("Trials n", m.Trials)
	if e := m.Exposure; e != nil {
		add("μ", exact(m.Mu))
		switch {
		case e.Column != "":
			add("Exposure m", e.Column)
		case e.Values != nil:
			add("Exposure m", "each cell's share of the area, from "+exact(slices.Min(e.Values))+" to "+exact(slices.Max(e.Values))+"; the result's JSON lists them")
		default:
			add("Exposure m", exact(e.Value))
		}
	}
	add("Prior mean of x", exact(m.PriorMean))
	for i, t := range m.Terms {
		add(fmt.Sprintf("Term %d: %s", i+1, t.Kernel), termInWords(t))
	}
	add("Added to the diagonal", exact(m.Jitter))
	if g := m.Grid; g != nil {
		add("Grid", fmt.Sprintf("%d × %[1]d cells", g.Side))
		if w := g.Window; w != nil {
			add("Window", fmt.Sprintf("%s to %s, by %s to %s", exact(w[0][0]), exact(w[0][1]), exact(w[1][0]), exact(w[1][1])))
		}
	}
	add("Rows fitted", num.Count(m.Rows))
	if m.HeldOut != nil {
		add("Rows held out", num.Count(len(m.HeldOut))+"; the result's JSON lists them")
	}
	add("Directions dropped", droppedInWords(m))
	return facts
}

func termInWords(t target.Term) string {
	parts := []string{t.Formula}
	switch {
	case t.Variance == 0:
		parts = append(parts, "the variance and ℓ are learnt")
	case t.Lengthscales != nil:
		parts = append(parts, "times "+exact(t.Variance), "ℓ is in the table of inputs")
	case t.Lengthscale != 0:
		parts = append(parts, "times "+exact(t.Variance), "ℓ = "+exact(t.Lengthscale))
	default:
		parts = append(parts, "times "+exact(t.Variance))
	}
	if t.Period != 0 {
		parts = append(parts, "period "+exact(t.Period)+" along "+t.Along)
	}
	if t.Centre != nil {
		parts = append(parts, "its centre, the scaled inputs' mean, is ("+centreInWords(t.Centre)+")")
	}
	if t.Sphere != "" {
		parts = append(parts, t.Sphere)
	}
	return strings.Join(parts, "; ")
}

func droppedInWords(m *target.Model) string {
	if m.Dropped.Directions == 0 {
		return "none"
	}
	return fmt.Sprintf("%s of %s, whose eigenvalues are below %s", num.Count(m.Dropped.Directions), num.Count(m.Rows), phrase.Number(3, m.Dropped.Below))
}

// inputCells has a row for each input, and a column for each term that gives each its own lengthscale.
func inputCells(m *target.Model) [][]string {
	cells := [][]string{{"input", "centre", "scale"}}
	for _, input := range m.Inputs {
		name := strings.TrimSuffix(input.Name+", in "+input.Unit, ", in ")
		if input.West != nil {
			name += ", taken east of " + exact(*input.West)
		}
		cells = append(cells, []string{name, exact(input.Centre), exact(input.Scale)})
	}
	for i, t := range m.Terms {
		if t.Lengthscales == nil {
			continue
		}
		cells[0] = append(cells[0], fmt.Sprintf("ℓ of term %d", i+1))
		for k, lengthscale := range t.Lengthscales {
			if k+1 == len(cells) { // an image's pixels share a row
				cells = append(cells, slices.Clone(cells[1][:3]))
			}
			cell := "no effect"
			if lengthscale.Defined() {
				cell = exact(float64(lengthscale))
			}
			cells[k+1] = append(cells[k+1], cell)
		}
	}
	return cells
}
