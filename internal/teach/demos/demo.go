// Package demos holds the small pictures that a reader moves inside a lesson or on a sampler's page.
//
// A demo keeps no state: it is worked out afresh from its controls, with fixed random numbers. So a link restores it,
// and a slider changes one thing at a time.
package demos

import (
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/num"
	"gradlab/internal/viz"
)

// Demo is some plots with their controls.
type Demo struct {
	Name   string
	Panels []Panel
	// Controls live in a page's address, so no two demos of a page share a name. A slider named log_… holds a power of ten.
	Controls []viz.Control
	// Plays says that a button moves the first control on, one step at a time.
	Plays bool
	// Drawn names a setting that holds the points of a curve, which are dragged on the first panel.
	Drawn viz.Control
	// variantOf is set by Variant.
	variantOf string
	show      func(settings) Picture
}

// Panel is the frame of one plot.
type Panel struct{ Title, Help string }

// Picture is a demo at one setting.
type Picture struct {
	// Figures has one for each panel.
	Figures []viz.Figure
	// Working is a table of the arithmetic, with its heading first.
	Working [][]string
}

// All lists the lessons' demos, and then one for each sampler.
var All = slices.Concat([]Demo{
	PriorDraws, Posterior, ScaledData, Ratio, Histogram, Repeats, Memory, Starts, TwoModes, Stride, Tuner,
	Valley, Direction, OwnCurve, Shrinkage, FallingNoise, Auxiliary, Cap, Cells, Evidence, Pinned, Leaps, Walkers, Leaning,
	FunnelSteps, FunnelNeck, Unfolded, Islands,
}, ofSamplers())

// Find returns the demo of that name.
func Find(name string) (Demo, bool) {
	i := slices.IndexFunc(All, func(d Demo) bool { return d.Name == name })
	return All[max(i, 0)], i >= 0
}

// PanelName is unique among all demos.
func (d Demo) PanelName(panel int) string { return d.Name + "_" + strconv.Itoa(panel+1) }

// Key is equal for two queries that show the same.
func (d Demo) Key(query url.Values) string {
	key := url.Values{"shape": {query.Get("shape")}, d.Drawn.Name: {query.Get(d.Drawn.Name)}}
	for _, c := range d.Controls {
		key.Set(c.Name, c.Value(query))
	}
	return d.Name + "?" + key.Encode()
}

// Show takes a page's query. What makes no sense in it has its default.
func (d Demo) Show(query url.Values) Picture { return d.show(settings(query)) }

type settings url.Values

func (s settings) text(c viz.Control) string { return c.Value(url.Values(s)) }

func (s settings) number(c viz.Control) float64 {
	value, _ := strconv.ParseFloat(s.text(c), 64) // a control's value is valid
	return value
}

func (s settings) count(c viz.Control) int { return int(math.Round(s.number(c))) }

func (s settings) power(c viz.Control) float64 { return math.Pow(10, s.number(c)) }

func slider(name, label string, standard, low, high float64) viz.Control {
	return viz.Control{Name: name, Label: label, Kind: viz.Slider, Default: strconv.FormatFloat(standard, 'f', -1, 64), Min: low, Max: high}
}

func counter(name, label string, standard, low, high float64) viz.Control {
	c := slider(name, label, standard, low, high)
	c.Step = 1
	return c
}

func pictureOf(figures ...viz.Figure) Picture {
	for i := range figures {
		figures[i].Alt = figures[i].Y.Title + " against " + figures[i].X.Title + ". " + figures[i].Note
	}
	return Picture{Figures: figures}
}

func named(name string) sampler.Definition {
	d, _ := sampler.Find(name) // the tests draw every demo
	return d
}

func number(v float64) string { return num.Format(num.Float(v)) }

func rounded(v float64) string { return num.Rounded(num.Float(v)) }

func percent(share float64) string { return num.Percent(num.Float(share)) }

// signed has two decimals, a true minus sign, and none on a zero.
func signed(v float64) string {
	return strings.NewReplacer("-0.00", "0.00", "-", "−").Replace(strconv.FormatFloat(v, 'f', 2, 64))
}
