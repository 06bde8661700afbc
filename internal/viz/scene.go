package viz

import (
	"fmt"
	"math"
)

// Point is a place in the plane.
type Point [2]float64

// Minus is p − q.
func (p Point) Minus(q Point) Point { return Point{p[0] - q[0], p[1] - q[1]} }

// Ellipse is Centre + Axes[0]·cos φ + Axes[1]·sin φ.
type Ellipse struct {
	Centre Point
	Axes   [2]Point
}

func (e Ellipse) arc(scale, from, to float64) []Point {
	points := make([]Point, 73)
	for k := range points {
		sin, cos := math.Sincos(from + (to-from)*float64(k)/float64(len(points)-1))
		for i := range 2 {
			points[k][i] = e.Centre[i] + scale*(cos*e.Axes[0][i]+sin*e.Axes[1][i])
		}
	}
	return points
}

// angleOf is the φ of a point on an ellipse about the origin, from 0 to 2π.
func (e Ellipse) angleOf(p Point) float64 {
	a, b := e.Axes[0], e.Axes[1]
	turn := math.Copysign(1, a[0]*b[1]-a[1]*b[0])
	return math.Mod(math.Atan2(turn*(a[0]*p[1]-a[1]*p[0]), turn*(p[0]*b[1]-p[1]*b[0]))+2*math.Pi, 2*math.Pi)
}

// Scene is the latest step of a chain in two dimensions.
type Scene struct {
	Sampler          string
	Prior, Posterior Ellipse
	Data             Point
	// Path is every position so far, and Visited is where the latest step evaluated the likelihood.
	Path, Visited []Point
	Gradient      Point
	Auxiliary     *Point
	// A step has a Proposal, at one standard deviation, or a Slice.
	Proposal, Slice *Ellipse
	Accepted        bool
	Alpha           float64
	Acceptances     int
}

var (
	accepted = Colour{"#007a45", "#4be0a0"}
	rejected = Colour{"#c4162a", "#ff7b88"}
)

func through(kind Kind, style Style, label string, points ...Point) Mark {
	m := Mark{Kind: kind, Style: style, Label: label}
	for _, p := range points {
		m.X, m.Y = append(m.X, p[0]), append(m.Y, p[1])
	}
	return m
}

func arrow(style Style, label string, from, to Point) Mark {
	const head, opening = 0.13, 0.45
	heading := math.Atan2(from[1]-to[1], from[0]-to[0])
	barb := func(turn float64) Point {
		return Point{to[0] + head*math.Cos(heading+turn), to[1] + head*math.Sin(heading+turn)}
	}
	return through(Line, style, label, from, to, barb(opening), to, barb(-opening))
}

// Figure draws the scene on a square of this half-width.
func (s Scene) Figure(reach float64) Figure {
	f := Figure{X: Axis{Title: "x₁", Min: -reach, Max: reach}, Y: Axis{Title: "x₂", Min: -reach, Max: reach}, Aspect: 1}
	style, steps := SamplerStyle(s.Sampler, 0), len(s.Path)-1
	from := s.Path[steps-1]
	for k, names := range [][2]string{{"prior", "posterior"}, {}} {
		f.add(through(Line, Style{Colour: muted, Width: 1, Dash: []float64{4, 4}}, names[0], s.Prior.arc(float64(k+1), 0, 2*math.Pi)...),
			through(Line, Style{Colour: ink, Width: 1.3, Alpha: 0.75}, names[1], s.Posterior.arc(float64(k+1), 0, 2*math.Pi)...))
	}
	f.add(through(Points, style.solid(2.2, 0.4), "draws", s.Path[max(0, steps-600):steps]...))

	if s.Slice != nil {
		s.drawSlice(&f, style)
	} else {
		s.drawProposal(&f, style, from)
	}
	f.add(through(Points, Style{Colour: ink, Width: 5}, "x", from),
		through(Points, Style{Colour: accent, Width: 5}, "data", s.Data),
		through(Points, Style{Colour: accent, Width: 11, Hollow: true}, "", s.Data))
	f.Alt = fmt.Sprintf("%s from (%.2f, %.2f). %s", s.Sampler, from[0], from[1], f.Note)
	return f
}

func (s Scene) drawProposal(f *Figure, style Style, from Point) {
	outline := s.Proposal.arc(2, 0, 2*math.Pi)
	area := through(Band, style.solid(0, 0.14), "", outline...)
	area.Z = mapped(area.Y, func(float64) float64 { return s.Proposal.Centre[1] })
	f.add(area, through(Line, style, "proposal, at 2 sd", outline...))

	// The arrow shows the gradient's direction; its length grows with the gradient's, but stays on the page.
	scale := 1 / (3 + 0.7*math.Hypot(s.Gradient[0], s.Gradient[1]))
	f.add(arrow(Style{Colour: palette[7], Width: 2}, "gradient of f", from, Point{from[0] + scale*s.Gradient[0], from[1] + scale*s.Gradient[1]}))
	if s.Auxiliary != nil {
		f.add(through(Line, Style{Colour: muted, Width: 1, Dash: []float64{2, 3}}, "", from, *s.Auxiliary),
			through(Points, Style{Colour: ink, Width: 5, Hollow: true}, "auxiliary point", *s.Auxiliary))
	}
	outcome, colour, to, steps := "rejected", rejected, s.Visited[len(s.Visited)-1], len(s.Path)-1
	if s.Accepted {
		outcome, colour = "accepted", accepted
	}
	f.add(through(Line, Style{Colour: colour, Width: 2}, "", append([]Point{from}, s.Visited...)...),
		through(Points, Style{Colour: colour, Width: 5.5, Hollow: !s.Accepted}, "", to),
		text(f.X.Min, f.Y.Max, fmt.Sprintf("%s, at probability %.2f", outcome, s.Alpha), "se", colour))
	f.Note = fmt.Sprintf("Step %d was %s; its probability of acceptance was %.2f. So far %.0f%% are accepted.", steps, outcome, s.Alpha, 100*float64(s.Acceptances)/float64(steps))
}

// drawSlice draws each bracket over the last, so the arc darkens as it shrinks towards x.
func (s Scene) drawSlice(f *Figure, style Style) {
	f.add(through(Line, Style{Colour: style.Colour, Width: 1.2, Dash: style.Dash}, "ellipse through x and ν", s.Slice.arc(1, 0, 2*math.Pi)...),
		through(Points, Style{Colour: ink, Width: 5, Hollow: true}, "prior draw ν", s.Slice.Axes[1]))
	high := s.Slice.angleOf(s.Visited[0])
	low, last := high-2*math.Pi, len(s.Visited)-1
	for k, trial := range s.Visited[:last] {
		if angle := s.Slice.angleOf(trial); angle <= high {
			high = angle
		} else {
			low = angle - 2*math.Pi
		}
		bracket := through(Line, style.solid(6, 0.22), "", s.Slice.arc(1, low, high)...)
		if k == 0 {
			bracket.Label = "shrinking bracket"
		}
		f.add(bracket, through(Points, Style{Colour: rejected, Width: 4, Hollow: true}, "", trial), text(trial[0], trial[1], fmt.Sprint(k+1), "ne", rejected))
	}
	f.add(through(Points, Style{Colour: accepted, Width: 5.5}, "", s.Visited[last]),
		text(f.X.Min, f.Y.Max, fmt.Sprintf("trial %d is on the slice", last+1), "se", accepted))
	f.Note = fmt.Sprintf("Step %d: trial %d was the first above the slice's level. It never rejects, and has no δ.", len(s.Path)-1, last+1)
}
