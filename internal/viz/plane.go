package viz

import (
	"math"

	"gradlab/internal/num"
)

// Point is a place in the plane.
type Point [2]float64

// gap breaks a line.
var gap = Point{math.NaN(), math.NaN()}

// Plus is p + q.
func (p Point) Plus(q Point) Point { return Point{p[0] + q[0], p[1] + q[1]} }

// Times is p scaled.
func (p Point) Times(factor float64) Point { return Point{factor * p[0], factor * p[1]} }

// Minus is p − q.
func (p Point) Minus(q Point) Point { return Point{p[0] - q[0], p[1] - q[1]} }

func (p Point) inWords() string {
	return "(" + num.Format(num.Float(p[0])) + ", " + num.Format(num.Float(p[1])) + ")"
}

// Ellipse is Centre + Axes[0]·cos φ + Axes[1]·sin φ.
type Ellipse struct {
	Centre Point
	Axes   [2]Point
}

// Arc has points of the ellipse at a multiple of its size, between two angles.
func (e Ellipse) Arc(scale, from, to float64) []Point {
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
