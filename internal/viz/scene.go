package viz

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize/english"
)

// Truth is a model of two dimensions, exactly.
type Truth struct {
	// Prior is at one standard deviation. The rest is of the posterior.
	Prior     Ellipse
	Contours  [][]Point
	Marginals [2]Density
	Mean      Point
}

// Density is known at evenly spaced places, which hold nearly all of it.
type Density struct{ At, Height []float64 }

// Scene is the latest step of a chain in two dimensions.
type Scene struct {
	Sampler string
	Truth
	// Path is every position so far, and Visited is where the latest step evaluated the likelihood.
	Path, Visited []Point
	// Each of these is nil where it has no part.
	Data, Gradient, Auxiliary *Point
	// A step has a Proposal, at one standard deviation, or a Slice, or follows a Trail.
	Proposal, Slice *Ellipse
	Trail           []Point
	// Chooses says that the next draw is one of the trail's points, and not its end.
	Chooses, Accepted          bool
	Alpha, LogRatio, MeanAlpha float64
	Acceptances                int
}

// The colours of a proposal's fate.
var (
	Accepted = Colour{"#007a45", "#4be0a0"}
	Rejected = Colour{"#c4162a", "#ff7b88"}
)

// Through is a mark at some points.
func Through(kind Kind, style Style, label string, points ...Point) Mark {
	m := Mark{Kind: kind, Style: style, Label: label}
	for _, p := range points {
		m.X, m.Y = append(m.X, p[0]), append(m.Y, p[1])
	}
	return m
}

func arrow(style Style, label string, from, to Point, head float64) Mark {
	const opening = 0.45
	heading := math.Atan2(from[1]-to[1], from[0]-to[0])
	barb := func(turn float64) Point {
		return Point{to[0] + head*math.Cos(heading+turn), to[1] + head*math.Sin(heading+turn)}
	}
	return Through(Line, style, label, from, to, barb(opening), to, barb(-opening))
}

// Figure draws the scene.
func (s Scene) Figure(w Window) Figure {
	const mostDots = 1500
	f := Figure{X: w.axis(0, "x₁"), Y: w.axis(1, "x₂"), Aspect: w.Half[0] / w.Half[1]}
	style, steps := SamplerStyle(s.Sampler, 0), len(s.Path)-1
	from := s.Path[steps-1]
	s.drawMarginals(&f, w, style)
	for k, names := range [][2]string{{"prior", "posterior"}, {}} {
		f.add(Through(Line, Style{Colour: Muted, Width: 1, Dash: []float64{4, 4}}, names[0], s.Prior.Arc(float64(k+1), 0, 2*math.Pi)...),
			Through(Line, Style{Colour: Ink, Width: 1.3, Alpha: 0.75}, names[1], s.Contours[k]...))
	}
	f.add(Through(Points, style.Solid(2, max(0.15, min(0.5, 8/math.Sqrt(float64(steps))))), "draws", s.Path[max(0, steps-mostDots):steps]...))

	switch {
	case s.Slice != nil:
		s.drawSlice(&f, style)
	case s.Trail != nil:
		s.drawTrail(&f, style)
	default:
		s.drawProposal(&f, style, from, w.unit())
	}
	f.add(Through(Points, Style{Colour: Ink, Width: 5}, "x", from))
	if s.Data != nil {
		f.add(Through(Points, Style{Colour: Accent, Width: 5}, "data", *s.Data), Through(Points, Style{Colour: Accent, Width: 11, Hollow: true}, "", *s.Data))
	}
	ess := s.essInWords()
	f.add(text(f.X.Max, f.Y.Min+0.55*w.unit(), ess, "w", style.Colour))
	f.Alt = fmt.Sprintf("%s from (%.2f, %.2f). %s %s.", s.Sampler, from[0], from[1], f.Note, ess)
	return f
}

// announce writes a step's outcome in the corner that the histograms leave free.
func (f *Figure) announce(outcome string, colour Colour) {
	f.add(text(f.X.Max, f.Y.Max, outcome, "sw", colour))
}

func (s Scene) drawProposal(f *Figure, style Style, from Point, unit float64) {
	outline := s.Proposal.Arc(2, 0, 2*math.Pi)
	area := Through(Band, style.Solid(0, 0.14), "", outline...)
	area.Z = mapped(area.Y, func(float64) float64 { return s.Proposal.Centre[1] })
	f.add(area, Through(Line, style, "proposal, at 2 sd", outline...))
	if g := s.Gradient; g != nil {
		// The arrow shows the gradient's direction; its length grows with the gradient's, but stays on the page.
		scale := 0.4 * unit / (0.5 + math.Hypot(g[0], g[1]))
		f.add(arrow(Style{Colour: brown, Width: 2}, "gradient of f", from, from.Plus(g.Times(scale)), 0.04*unit))
	}
	if s.Auxiliary != nil {
		f.add(Through(Line, Style{Colour: Muted, Width: 1, Dash: []float64{2, 3}}, "", from, *s.Auxiliary),
			Through(Points, Style{Colour: Ink, Width: 5, Hollow: true}, "auxiliary point", *s.Auxiliary))
	}
	f.add(Through(Line, Style{Colour: s.outcomeColour(), Width: 2}, "", from, s.Visited[0]))
	s.drawDecision(f)
}

func (s Scene) outcomeColour() Colour {
	if s.Accepted {
		return Accepted
	}
	return Rejected
}

func (s Scene) drawDecision(f *Figure) {
	outcome, steps := "rejected", len(s.Path)-1
	if s.Accepted {
		outcome = "accepted"
	}
	f.add(Through(Points, Style{Colour: s.outcomeColour(), Width: 5.5, Hollow: !s.Accepted}, "", s.Visited[len(s.Visited)-1]))
	f.announce(fmt.Sprintf("%s, at probability %.2f", outcome, s.Alpha), s.outcomeColour())
	f.Note = fmt.Sprintf("Step %d was %s. So far %.0f%% are accepted.", steps, outcome, 100*float64(s.Acceptances)/float64(steps))
}

func (s Scene) drawTrail(f *Figure, style Style) {
	f.add(Through(Line, style.Solid(2, 0), "path", s.Trail...), Through(Points, Style{Colour: style.Colour, Width: 3, Hollow: true}, "leaps", s.Visited...))
	if !s.Chooses {
		s.drawDecision(f)
		return
	}
	leaps := english.Plural(len(s.Visited), "leap", "")
	f.add(Through(Points, Style{Colour: s.outcomeColour(), Width: 5.5, Hollow: !s.Accepted}, "", s.Path[len(s.Path)-1]))
	outcome := "it chose a point among " + leaps
	if !s.Accepted {
		outcome = "it stayed, after " + leaps
	}
	f.announce(outcome, s.outcomeColour())
	f.Note = fmt.Sprintf("Step %d: %s. A path doubles, forwards or backwards, until it turns.", len(s.Path)-1, outcome)
}

// drawSlice draws each bracket over the last, so the arc darkens as it shrinks towards x.
func (s Scene) drawSlice(f *Figure, style Style) {
	f.add(Through(Line, Style{Colour: style.Colour, Width: 1.2, Dash: style.Dash}, "ellipse through x and ν", s.Slice.Arc(1, 0, 2*math.Pi)...),
		Through(Points, Style{Colour: Ink, Width: 5, Hollow: true}, "prior draw ν", s.Slice.Axes[1]))
	high := s.Slice.angleOf(s.Visited[0])
	low, last := high-2*math.Pi, len(s.Visited)-1
	for k, trial := range s.Visited[:last] {
		if angle := s.Slice.angleOf(trial); angle <= high {
			high = angle
		} else {
			low = angle - 2*math.Pi
		}
		bracket := Through(Line, style.Solid(6, 0.22), "", s.Slice.Arc(1, low, high)...)
		if k == 0 {
			bracket.Label = "shrinking bracket"
		}
		f.add(bracket, Through(Points, Style{Colour: Rejected, Width: 4, Hollow: true}, "", trial), text(trial[0], trial[1], fmt.Sprint(k+1), "ne", Rejected))
	}
	f.add(Through(Points, Style{Colour: Accepted, Width: 5.5}, "", s.Visited[last]))
	f.announce(fmt.Sprintf("trial %d is on the slice", last+1), Accepted)
	f.Note = fmt.Sprintf("Step %d: trial %d was the first above the slice's level.", len(s.Path)-1, last+1)
}
