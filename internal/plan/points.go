package plan

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/engine/sampler"
)

// MaxPoints is the most that a curve may have.
const MaxPoints = 256

// Points draw a shrinkage curve. Once checked, each is a pair (γ, v), and they are in order of γ.
type Points [][]float64

// UnmarshalJSON makes a mismatch at any depth one with the whole list, so that its error can ask for pairs.
func (p *Points) UnmarshalJSON(text []byte) error {
	err := json.Unmarshal(text, (*[][]float64)(p))
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		mismatch.Type, mismatch.Field = reflect.TypeFor[Points](), "points"
	}
	return err
}

// ParsePoints reads pairs γ:v with commas between them.
func ParsePoints(text string) (Points, error) {
	var points Points
	for pair := range strings.SplitSeq(text, ",") {
		left, right, _ := strings.Cut(pair, ":")
		gamma, badGamma := strconv.ParseFloat(strings.TrimSpace(left), 64)
		variance, badVariance := strconv.ParseFloat(strings.TrimSpace(right), 64)
		if badGamma != nil || badVariance != nil {
			return nil, Mistake("points", "takes pairs γ:v with commas between them, like 0.1:0.1,10:0.5, not %.40q", strings.TrimSpace(pair))
		}
		points = append(points, []float64{gamma, variance})
	}
	return points, nil
}

// PointsOf is the form that a spec has of a checked curve.
func PointsOf(curve [][2]float64) (points Points) {
	for _, point := range curve {
		points = append(points, point[:])
	}
	return points
}

// String writes what ParsePoints reads, with every digit.
func (p Points) String() string {
	pairs := make([]string, len(p))
	for i, point := range p {
		pairs[i] = strings.ReplaceAll(strings.Trim(fmt.Sprint(point), "[]"), " ", ":")
	}
	return strings.Join(pairs, ",")
}

// WithPoints gives one curve to every sampler that takes points. It is a mistake if none does.
func (s Spec) WithPoints(points Points) (Spec, error) {
	takers, taken := pointTakers(), false
	s.Samplers = slices.Clone(s.Samplers)
	for i, entry := range s.Samplers {
		if slices.Contains(takers, entry.Name) {
			s.Samplers[i].Points, taken = points, true
		}
	}
	if !taken {
		return s, Mistake("points", "only %s takes them, and it is not among the samplers", strings.Join(takers, " or "))
	}
	return s, nil
}

func pointTakers() (names []string) {
	for _, d := range sampler.All {
		if d.TakesPoints {
			names = append(names, d.Name)
		}
	}
	return names
}

// points checks an entry's curve and puts it in order.
func (c *checker) points(s *SamplerSpec, d sampler.Definition) (curve [][2]float64) {
	switch {
	case s.Points == nil:
		return nil
	case !d.TakesPoints:
		c.fail("points", "only %s takes them, and not %.40s", strings.Join(pointTakers(), " or "), s.Name)
		return nil
	case len(s.Points) == 0 || len(s.Points) > MaxPoints:
		c.fail("points", "takes from 1 to %d pairs [γ, v], not %d", MaxPoints, len(s.Points))
		return nil
	}
	for i, point := range s.Points {
		if len(point) != 2 {
			c.fail("points", "takes pairs [γ, v], and point %d is a list of %d", i+1, len(point))
			return nil
		}
		if inRange := slices.Min(point) >= smallest && slices.Max(point) <= largest; !inRange {
			c.fail("points", "takes γ and v above 0 (from %g to %g), and point %d is %s", smallest, largest, i+1, Points{point})
			return nil
		}
		curve = append(curve, [2]float64(point))
	}

	slices.SortFunc(curve, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	for i, point := range curve {
		if i > 0 && point[0] == curve[i-1][0] {
			c.fail("points", "γ = %g is there twice, and a curve has one v for each γ", point[0])
		}
	}
	s.Points = PointsOf(curve)
	return curve
}
