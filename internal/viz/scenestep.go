package viz

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize/english"
)

func (s Scene) drawStep(f *Figure, w Window, style Style) {
	if s.Cloud != nil {
		f.add(Through(Points, Style{Colour: amber, Width: 2, Alpha: 0.7, Hollow: true}, "other proposals from x", w.nearby(s.Cloud)...))
	}
	if s.Proposal != nil {
		outline := w.nearby(s.Proposal.Arc(2, 0, 2*math.Pi))
		f.add(filled(style.Solid(0, 0.14), outline), Through(Line, style, "proposal, at 2 sd", outline...))
	}
	switch {
	case s.Failure != nil:
		s.drawTrials(f, w, s.Visited)
		f.announce("the step failed", Rejected)
		f.Note = fmt.Sprintf("Step %d failed at %v", s.Steps()+1, s.Failure)
	case s.Slice != nil:
		s.drawSlice(f, style)
	case s.Trail != nil:
		s.drawTrail(f, w, style)
	default:
		s.drawJump(f, w)
	}
}

// announce writes a step's outcome in the corner that the histograms leave free.
func (f *Figure) announce(outcome string, colour Colour) {
	f.add(text(f.X.Max, f.Y.Max, outcome, "sw", colour))
}

// arrow shows a gradient's direction. Its length grows with the gradient's, but stays on the page.
func arrow(style Style, label string, from, gradient, unit Point) Mark {
	const opening, head, longest = 0.45, 0.04, 0.4
	// The gradient is taken as it is on the screen, so that it crosses the contours squarely when the axes' scales differ.
	heading, size := math.Atan2(gradient[1]*unit[1], gradient[0]*unit[0]), math.Hypot(gradient[0], gradient[1])
	along := func(angle, length float64) Point {
		return Point{unit[0] * math.Cos(angle), unit[1] * math.Sin(angle)}.Times(length)
	}
	to := from.Plus(along(heading, longest*size/(0.5+size)))
	return Through(Line, style, label, from, to, to.Minus(along(heading+opening, head)), to, to.Minus(along(heading-opening, head)))
}

func (s Scene) drawJump(f *Figure, w Window) {
	from := s.from()
	if s.Gradient != nil {
		label := "gradient of f"
		if s.Prior == nil {
			label = "gradient"
		}
		f.add(arrow(Style{Colour: brown, Width: 2}, label, from, *s.Gradient, w.unit()))
	}
	if s.Auxiliary != nil {
		f.add(Through(Line, Style{Colour: Muted, Width: 1, Dash: []float64{2, 3}}, "", w.nearby([]Point{from, *s.Auxiliary})...),
			Through(Points, Style{Colour: Ink, Width: 5, Hollow: true}, "auxiliary point", *s.Auxiliary))
	}
	if len(s.Visited) > 1 {
		s.drawTrials(f, w, s.Visited)
	}
	f.add(Through(Line, Style{Colour: s.outcomeColour(), Width: 2}, "", w.nearby([]Point{from, s.Proposed})...))
	s.drawDecision(f, w)
}

// drawTrials numbers the points that a step looked at.
func (s Scene) drawTrials(f *Figure, w Window, trials []Point) {
	const mostNumbers = 12
	trials = w.nearby(trials)
	f.add(Through(Points, Style{Colour: Ink, Width: 4, Hollow: true}, "points tried, in order", trials...))
	for k, trial := range trials[:min(len(trials), mostNumbers)] {
		f.add(text(trial[0], trial[1], fmt.Sprint(k+1), "ne", Ink))
	}
}

func (s Scene) outcomeColour() Colour {
	if s.Accepted && !s.Diverged {
		return Accepted
	}
	return Rejected
}

func (s Scene) drawDecision(f *Figure, w Window) {
	outcome, steps := "rejected", s.Steps()
	if s.Accepted {
		outcome = "accepted"
	}
	f.add(Through(Points, Style{Colour: s.outcomeColour(), Width: 5.5, Hollow: !s.Accepted}, "", w.nearby([]Point{s.Proposed})...))
	switch {
	case s.Diverged:
		f.announce("rejected: the path diverged", Rejected)
	case math.IsNaN(s.LogRatio):
		f.announce("rejected: the ratio is NaN", Rejected)
	default:
		f.announce(fmt.Sprintf("%s, at probability %.2f", outcome, s.Alpha), s.outcomeColour())
	}
	f.Note = fmt.Sprintf("Step %d was %s. So far %.0f%% are accepted.", steps, outcome, 100*float64(s.Acceptances)/float64(steps))
}

func (s Scene) drawTrail(f *Figure, w Window, style Style) {
	line := style.Solid(2, 0)
	if s.Diverged {
		line.Colour = Rejected
	}
	f.add(Through(Line, line, "path", w.nearby(s.Trail)...), Through(Points, Style{Colour: line.Colour, Width: 3, Hollow: true}, "leaps", w.nearby(s.Visited)...))
	if !s.Chooses {
		s.drawDecision(f, w)
		return
	}
	leaps := english.Plural(len(s.Visited), "leap", "")
	f.add(Through(Points, Style{Colour: s.outcomeColour(), Width: 5.5, Hollow: !s.Accepted}, "", s.Path[s.Steps()]))
	outcome := "it chose a point among " + leaps
	switch {
	case s.Diverged:
		outcome = "it diverged, after " + leaps
	case !s.Accepted:
		outcome = "it stayed, after " + leaps
	}
	f.announce(outcome, s.outcomeColour())
	f.Note = fmt.Sprintf("Step %d: %s.", s.Steps(), outcome)
	if len(s.Divergences) == 0 {
		f.Note += " A path doubles, forwards or backwards, until it turns."
	}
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
	f.Note = fmt.Sprintf("Step %d: trial %d was the first above the slice's level.", s.Steps(), last+1)
}
