package choice

import (
	"math"
	"slices"

	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
)

// tying is how a term's lengthscales are fitted.
type tying int

const (
	together tying = iota
	byGroup
	// byInput lets a map's two coordinates differ too.
	byInput
)

// candidate is a model with the way that it is fitted. Its terms always list their lengthscales.
type candidate struct {
	*evidence.Fit
	tyings []tying
	// roundPeriod says that the period is held at a round number. cycles counts the periods that it was picked from.
	roundPeriod bool
	cycles      float64
	// rescaled says that the user's own covariance has a fitted factor, and level.
	rescaled bool
}

// with returns the candidate for another problem, which has not been evaluated.
func (c candidate) with(p model.Problem) candidate {
	fit := *c.Fit
	fit.Problem, fit.LogZ, fit.Score, fit.LeftOut = p, math.NaN(), math.Inf(-1), nil
	c.Fit, c.tyings = &fit, slices.Clone(c.tyings)
	return c
}

// changed returns the candidate with its terms changed. The change may write to their lengthscales.
func (c candidate) changed(change func(terms model.Terms) model.Terms) candidate {
	p, terms := c.Problem, slices.Clone(c.Covariance.Terms)
	for i := range terms {
		terms[i].Lengthscales = slices.Clone(terms[i].Lengthscales)
	}
	p.Covariance.Terms = change(terms)
	return c.with(p)
}

func (c candidate) changedTerm(term int, change func(*model.Term)) candidate {
	return c.changed(func(terms model.Terms) model.Terms {
		change(&terms[term])
		return terms
	})
}

// plus adds another's terms after its own.
func (c candidate) plus(other candidate) candidate {
	sum := c.changed(func(terms model.Terms) model.Terms { return append(terms, other.Covariance.Terms...) })
	sum.tyings = append(sum.tyings, other.tyings...)
	return sum
}

func (c candidate) without(term int) candidate {
	less := c.changed(func(terms model.Terms) model.Terms { return slices.Delete(terms, term, term+1) })
	less.tyings = slices.Delete(less.tyings, term, term+1)
	return less
}
