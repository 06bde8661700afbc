package model

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/linalg"
)

// Space is what a term needs to know of the data, beyond its own hyperparameters.
type Space struct {
	// Centre is where a linear term's slopes cross. Nil is the origin.
	Centre []float64
	// Globe is set where longitudes go all the way round.
	Globe *Globe
	// Table is the Given kernel's matrix. A point's last input is its row there, from 1.
	Table linalg.Dense
}

func tableRow(point []float64) int { return int(point[len(point)-1]) - 1 }

// Globe puts two inputs on a sphere, where distance is the chord between two places.
type Globe struct{ Longitude, Latitude Angle }

// Angle reads an input as Zero + PerUnit·input radians. A latitude whose Input is −1 is the equator.
type Angle struct {
	Input         int
	Zero, PerUnit float64
}

func (a Angle) at(point []float64) float64 {
	if a.Input < 0 {
		return 0
	}
	return a.Zero + a.PerUnit*point[a.Input]
}

// featureMap takes a point to the coordinates that a term's kernel sees. Idle inputs have none.
type featureMap struct {
	*Term
	// inputs says whose lengthscale divides each coordinate. The first plain ones are those inputs themselves.
	inputs []int
	plain  int
	scales []float64
}

func (t Term) featureMap(inputs int) featureMap {
	f := featureMap{Term: &t}
	switch {
	case t.Kernel.Is(Periodic):
		f.inputs = []int{t.Along, t.Along}
	case t.Globe != nil:
		east, north := t.Globe.Longitude.Input, t.Globe.Latitude.Input
		f.inputs = slices.DeleteFunc(linalg.Indices(inputs), func(k int) bool { return k == east || k == north || t.LengthscaleOf(k) >= Idle })
		f.plain, f.inputs = len(f.inputs), append(f.inputs, east, east)
		if north >= 0 {
			f.inputs = append(f.inputs, north)
		}
	default:
		f.inputs = slices.DeleteFunc(linalg.Indices(inputs), func(k int) bool { return t.LengthscaleOf(k) >= Idle })
		f.plain = len(f.inputs)
	}
	for _, k := range f.inputs {
		f.scales = append(f.scales, 1/t.LengthscaleOf(k))
	}
	return f
}

// of sets dst to a point's coordinates, and returns it.
func (f featureMap) of(dst, point []float64) []float64 {
	for at, k := range f.inputs[:f.plain] {
		dst[at] = f.fromCentre(point, k)
	}
	switch round := dst[f.plain:]; {
	case f.Kernel.Is(Periodic):
		round[0], round[1] = math.Sincos(2 * math.Pi * f.fromCentre(point, f.Along) / cmp.Or(f.Period, 1))
	case f.Globe != nil:
		height, radius := math.Sincos(f.Globe.Latitude.at(point))
		sin, cos := math.Sincos(f.Globe.Longitude.at(point))
		round[0], round[1] = radius*sin/f.Globe.Longitude.PerUnit, radius*cos/f.Globe.Longitude.PerUnit
		if len(round) > 2 {
			round[2] = height / f.Globe.Latitude.PerUnit
		}
	}
	for at, scale := range f.scales {
		dst[at] *= scale
	}
	return dst
}

func (f featureMap) fromCentre(point []float64, input int) float64 {
	if f.Centre == nil {
		return point[input]
	}
	return point[input] - f.Centre[input]
}
