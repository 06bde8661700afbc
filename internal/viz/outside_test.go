package viz_test

import (
	"fmt"
	"io"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/fit"
	"gradlab/internal/linalg"
	"gradlab/internal/outside"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/reference"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
)

// program is an outside entry, with the iterations that each of its chains sends, and what it does to a batch.
type program struct {
	label  string
	burnIn int
	sends  []int
	change func(*outside.Batch)
}

const declaredDraws = 60

var programs = []program{
	{label: "six (δ=1) +.", burnIn: 10, sends: []int{70, 70, 70, 70, 70, 70}},
	{label: "in turn", sends: []int{60, 25, 0}},
	{label: "second only", sends: []int{0, 60}},
	{label: "costless", sends: []int{60}, change: func(b *outside.Batch) { b.Seconds, b.Gradients = math.NaN(), math.NaN() }},
	{label: "trees", sends: []int{60, 55}, change: func(b *outside.Batch) {
		b.Divergent, b.Depths = slices.Repeat([]float64{1}, b.Draws.Rows), slices.Repeat([]float64{3}, b.Draws.Rows)
	}},
	{label: "silent", sends: []int{0, 0}},
	{label: "one draw", sends: []int{1}},
	{label: "burning", burnIn: 20, sends: []int{8}},
	{label: "stuck", sends: []int{60}, change: func(b *outside.Batch) { b.Draws.Clear() }},
}

// outsideRace declares some programs after our samplers, which are JSON with a comma after each.
func outsideRace(t *testing.T, data *datasets.Dataset, ours string, entered ...program) (*race.Race, *viz.Board) {
	var entries []string
	for _, p := range entered {
		entries = append(entries, fmt.Sprintf(`{"name": "outside", "label": %q, "chains": %d, "burn_in": %d}`, p.label, len(p.sends), p.burnIn))
	}
	spec := fmt.Sprintf(`{"dataset": %q, "chains": 2, "burn_in": 40, "draws": %d, "samplers": [%s%s]}`, data.Name, declaredDraws, ours, strings.Join(entries, ","))
	r := race.New(testkit.Must(fixture.Draft(t, spec, data).Build(model.Decompose))(t), draws.InMemory(), race.Options{})
	return r, viz.NewBoard(r.Analysis, func(posterior engine.Posterior) *reference.Run { return reference.New(r.Analysis.Plan, posterior) })
}

// send posts the program's draws: as v, or as x with a value for each component that no basis need span.
func (p program) send(t *testing.T, r *race.Race, asX bool) {
	for chain, length := range p.sends {
		b := fixture.PriorBatch(r.Analysis.Plan, chain, 0, length)
		if asX {
			x := linalg.NewDense(length, r.Analysis.Model.N())
			for k := range x.Rows * x.Cols {
				x.Row(k / x.Cols)[k%x.Cols] = b.Draws.Row(k / x.Cols)[k%x.Cols%b.Draws.Cols]
			}
			b.Draws, b.Whitened = x, false
		}
		if p.change != nil {
			p.change(&b)
		}
		if length > 0 {
			testkit.Must(r.Receive(p.label, b))(t)
		}
	}
}

func finishWith(t *testing.T, r *race.Race, entered ...program) {
	for _, p := range entered {
		testkit.Must(0, r.EndEntry(p.label, ""))(t)
	}
	testkit.Must(0, r.Run(t.Context()))(t)
}

// viewsOf has a plot's default view, and one for each other option of each menu.
func viewsOf(b *viz.Board, plot viz.Plot) []url.Values {
	views := []url.Values{{}}
	for _, c := range plot.ControlsFor(b.Plan) {
		for _, option := range c.Options {
			if option != c.Default {
				views = append(views, url.Values{c.Name: {option}})
			}
		}
	}
	return views
}

func wordsOf(f viz.Figure) string {
	words := []string{f.Note, f.Alt, f.Empty, f.X.Title, f.Y.Title}
	for _, m := range f.Marks {
		words = append(words, m.Label, m.Tag)
	}
	for _, tick := range slices.Concat(f.X.Ticks, f.Y.Ticks) {
		words = append(words, tick.Label)
	}
	return strings.Join(words, "\n")
}

var rawValue = regexp.MustCompile(`NaN|Inf\b|%!`)

// expectSoundPlots wants every plot to draw, or to say why not. One that compares samplers must draw or name each program.
func expectSoundPlots(t *testing.T, b *viz.Board, when string, entered ...program) {
	t.Helper()
	for _, plot := range viz.PlotsOf(b.Plan) {
		for _, view := range viewsOf(b, plot) {
			f := plot.Build(b, plot.ViewOf(b.Plan, view))
			words, where := wordsOf(f), fmt.Sprintf("%s, %s?%s", when, plot.Name, view.Encode())
			spans := func(a viz.Axis) bool { return a.Min < a.Max && !math.IsInf(a.Max-a.Min, 0) && (a.Min > 0 || !a.Log) }
			if rawValue.MatchString(words) || f.Alt == "" || (f.Empty == "" && (f.Marks == nil || !spans(f.X) || !spans(f.Y))) {
				t.Errorf("%s has the axes %+v and %+v, %d marks, and says: %s", where, f.X, f.Y, len(f.Marks), words)
			}
			if plot.Name == "fit" || plot.Name == "departure" || plot.Section == viz.Answers || f.Empty != "" {
				continue
			}
			for _, p := range entered {
				if !strings.Contains(words, p.label) {
					t.Errorf("%s neither draws %s nor says why: %s", where, p.label, f.Note)
				}
			}
		}
	}
}

func TestEveryPlotDrawsAnOutsideEntryOrSaysWhyNot(t *testing.T) {
	heldOut, _, err := fit.Build(testkit.Must(table.Read(strings.NewReader(fixture.Shape{Rows: 50, Inputs: 2}.CSV()), table.Options{}))(t), "own.csv", intake.Recipe{Holdout: 0.2})
	for name, data := range map[string]*datasets.Dataset{
		"gaussian, of low rank": fixture.Shape{Rows: 40, Inputs: 1}.Dataset(t),
		"with rows held out":    testkit.Must(heldOut, err)(t),
		"softmax":               fixture.Shape{Rows: 24, Inputs: 1, Classes: 3}.Dataset(t),
	} {
		t.Run(name, func(t *testing.T) {
			r, b := outsideRace(t, data, `{"name": "mgrad"},`, programs...)
			expectSoundPlots(t, b, "at the start", programs...)
			for i, p := range programs {
				p.send(t, r, i%2 == 0)
			}
			expectSoundPlots(t, b, "before ours move", programs...)
			finishWith(t, r, programs...)
			expectSoundPlots(t, b, "at the end", programs...)
		})
	}
}

func TestEveryPlotTakesAnOutsideEntryAlone(t *testing.T) {
	data := fixture.Shape{Rows: 20, Inputs: 1}.Dataset(t)
	for _, p := range programs {
		r, b := outsideRace(t, data, "", p)
		expectSoundPlots(t, b, "before "+p.label+" sends", p)
		p.send(t, r, true)
		expectSoundPlots(t, b, "as "+p.label+" sends", p)
		finishWith(t, r, p)
		expectSoundPlots(t, b, "after "+p.label+" ends", p)
	}
}

func TestOutsideEntriesAreDrawnAsTheyCame(t *testing.T) {
	r, b := outsideRace(t, fixture.Shape{Rows: 20, Inputs: 1}.Dataset(t), `{"name": "mgrad"},`, programs...)
	for _, p := range programs {
		p.send(t, r, false)
	}
	finishWith(t, r, programs...)

	if line := labelled(t, figure(t, b, "component", "layout=overlaid&component=3"), "one draw"); line.Kind != viz.Points || len(line.X) != 1 {
		t.Errorf("a single draw is a %s of %d points", line.Kind, len(line.X))
	}
	if counts := labelled(t, figure(t, b, "divergences", ""), "trees").Y; slices.Max(counts) != 2*55 {
		t.Errorf("two chains that always diverge, cut to 55 draws, count %v", counts)
	}
	// A draw costs a millisecond, so a lag is one too.
	if lags := labelled(t, figure(t, b, "acf-time", ""), "second only").X; !testkit.Near(lags[0], 1.0, 1e-9) {
		t.Errorf("its lags take %v ms", lags)
	}
	if drawn := labelled(t, figure(t, b, "error-mean", "clock=in draws"), "costless").X; drawn[len(drawn)-1] != declaredDraws {
		t.Errorf("with no seconds, its errors are at the draws %v", drawn)
	}
	for plot, want := range map[string]string{
		"acf-time": "with no seconds reported: costless", "error-sd": "with no seconds reported: costless", "delta": "Another program's δ is not known",
		"ranks": "costless is one chain, in quarters", "marginal": "No draws came from silent and burning", "trace": "At most the first 4 chains of each",
		"ranking": "With no score by this cost: ",
	} {
		f := figure(t, b, plot, "")
		if !strings.Contains(f.Note, want) {
			t.Errorf("%s says %q, and not %q", plot, f.Note, want)
		}
		testkit.Must(0, export.Write(io.Discard, f, plot, "svg"))(t)
	}

	for i, one := range b.Samplers {
		for _, other := range b.Samplers[:i] {
			if a, z := b.Styles[one.Label], b.Styles[other.Label]; a.Colour == z.Colour || slices.Equal(a.Dash, z.Dash) {
				t.Errorf("%s shares a colour or a pattern with %s", one.Label, other.Label)
			}
		}
	}
}
