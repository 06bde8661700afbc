package viz

import (
	"math"
	"slices"

	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

// PreviousRace is what the stage showed before its last change. It holds none of that race's draws.
type PreviousRace struct {
	Spec      plan.Spec
	Standings []judge.Standing
	// marks has the faint ones for each plot, by its name.
	marks map[string][]Mark
	// traces has each sampler's first chain, by label. They can be set against those of the same posterior alone.
	traces     map[string]Mark
	traceReach span
	posterior  string
}

// Freeze keeps what the board now shows, for a later race to be set against.
func (b *Board) Freeze() *PreviousRace {
	p := &PreviousRace{Spec: b.Spec, Standings: b.Standings(), traces: map[string]Mark{}, posterior: b.posteriorKey()}
	p.marks = map[string][]Mark{
		fitPlot.Name: faintFit(fitPlot.withDefaults(b)), shrinkagePlot.Name: faintLines(stageShrinkage(b), hasTag), acfPlot.Name: faintLines(acfPlot.withDefaults(b), hasLabel),
	}
	chains, reach, _, _ := readTraces(b.Samplers, b.window(b.stageWindow(), b.furthest()), false, logLikelihoods) // those are in memory
	for i, s := range b.Samplers {
		p.traces[s.Label] = chains[i][0]
	}
	p.traceReach = reach
	return p
}

func (b *Board) posteriorKey() string {
	return b.Spec.Dataset + record.PosteriorKey(b.Plan, b.Posteriors()[0])
}

// hasTracesFor is false in the first few iterations, which the previous race's columns are too wide for.
func (p *PreviousRace) hasTracesFor(b *Board, w window) bool {
	return w.step > 1 && p.posterior == b.posteriorKey()
}

// drawUnder puts the previous race's marks under a figure's lines. Only an autocorrelation means the same on other data.
func (p *PreviousRace) drawUnder(f *Figure, plot string, b *Board) {
	if p.Spec.Dataset != b.Spec.Dataset && plot != acfPlot.Name {
		return
	}
	if len(f.Marks) > 0 && f.Marks[0].Kind == Heat && len(p.marks[plot]) > 0 {
		f.Marks = slices.Insert(f.Marks, 1, p.marks[plot][0], middleContour(f.Marks[0], Style{Colour: onHeat, Width: 1.5}))
		return
	}
	f.Marks = slices.Concat(p.marks[plot], f.Marks)
}

func hasTag(m Mark) bool   { return m.Tag != "" }
func hasLabel(m Mark) bool { return m.Label != "" }

func faint(m Mark) Mark {
	style := Style{Colour: m.Colour, Dash: m.Dash, Width: 3.5, Alpha: 0.25}
	if m.Width > style.Width { // the posterior's broad line
		style = Style{Colour: m.Colour, Width: m.Width, Alpha: 0.13}
	}
	return Mark{Kind: m.Kind, Style: style, X: m.X, Y: m.Y}
}

func faintLines(f Figure, wanted func(Mark) bool) (lines []Mark) {
	for _, m := range f.Marks {
		if m.Kind == Line && wanted(m) {
			lines = append(lines, faint(m))
		}
	}
	return lines
}

// faintFit keeps a curve with the edges of its band, a smooth map's middle contour, or else the rows' dots.
func faintFit(f Figure) (marks []Mark) {
	grey := Style{Colour: Muted, Width: 1, Alpha: 0.6, Dash: []float64{2, 3}}
	for _, m := range f.Marks {
		switch {
		case m.Kind == Heat && m.Smooth:
			return []Mark{middleContour(m, Style{Colour: onHeat, Width: 3.5, Alpha: 0.25})}
		case m.Kind == Heat:
			return nil
		case m.Kind == Band:
			mean := f.Marks[len(f.Marks)-1]
			return []Mark{
				{Kind: Line, Style: Style{Colour: Muted, Width: 3.5, Alpha: 0.45}, X: mean.X, Y: mean.Y},
				{Kind: Line, Style: grey, X: m.X, Y: m.Y}, {Kind: Line, Style: grey, X: m.X, Y: m.Z},
			}
		case m.Kind == Points:
			marks = append(marks, Mark{Kind: Points, Style: Style{Colour: Muted, Width: m.Width, Alpha: 0.2}, X: m.X, Y: m.Y})
		}
	}
	return marks
}

// middleContour is where a heat map is halfway up its colours: for two classes, the boundary between them.
func middleContour(heat Mark, style Style) Mark {
	const middle = 0.5
	line, columns, rows := Mark{Kind: Line, Style: style}, heat.Columns, len(heat.Z)/heat.Columns
	corners := [][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}
	for cell := range (rows - 1) * (columns - 1) {
		column, row, crossings := cell%(columns-1), cell/(columns-1), 0
		for side, from := range corners[:4] {
			to := corners[side+1]
			a, z := heat.Z[(row+from[1])*columns+column+from[0]], heat.Z[(row+to[1])*columns+column+to[0]]
			if (a < middle) == (z < middle) {
				continue
			}
			share := (middle - a) / (z - a)
			across := (float64(column+from[0]) + 0.5 + share*float64(to[0]-from[0])) / float64(columns)
			up := (float64(row+from[1]) + 0.5 + share*float64(to[1]-from[1])) / float64(rows)
			line.X, line.Y = append(line.X, heat.X[0]+across*(heat.X[1]-heat.X[0])), append(line.Y, heat.Y[0]+up*(heat.Y[1]-heat.Y[0]))
			if crossings++; crossings%2 == 0 {
				line.X, line.Y = append(line.X, math.NaN()), append(line.Y, math.NaN())
			}
		}
	}
	return line
}
