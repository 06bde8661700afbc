package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
)

// The limits that Vehtari et al. (2021) advise for one variable. ConvergedRhat and TrustedESS are laxer.
const (
	AdvisedRhat = 1.01
	AdvisedESS  = 400
)

// Diagnosis holds the diagnostics of one variable in a file of draws.
type Diagnosis struct {
	Variable string    `json:"variable"`
	Geyer    num.Float `json:"ess_geyer"`
	Bulk     num.Float `json:"ess_bulk"`
	Tail     num.Float `json:"ess_tail"`
	Rhat     num.Float `json:"rhat"`
	MCSE     num.Float `json:"mcse_mean"`
	Reason   string    `json:"reason,omitempty"`
	// Apart is the number, from 1, of the one chain that is stuck or that the others do not agree with.
	Apart int `json:"chain_apart,omitempty"`

	// constant says that every draw is the same number, as in the corner of a Cholesky factor.
	constant bool
	// stuck says that one or more of several chains are.
	stuck bool
}

// Diagnose takes chains of equal length, with at least one draw.
func Diagnose(workspace *diag.Workspace, variable string, chains [][]float64) Diagnosis {
	e := workspace.Examine(chains)
	d := Diagnosis{
		Variable: variable, Geyer: num.Float(e.Geyer), Bulk: num.Float(e.Bulk), Tail: num.Float(e.Tail), Rhat: num.Float(e.Rhat), MCSE: num.Float(e.MCSE),
		Reason: e.Reason, constant: e.Constant, stuck: len(e.Stuck) > 0 && len(chains) > 1,
	}
	if d.stuck && len(e.Stuck) == 1 {
		d.Apart = e.Stuck[0] + 1
	} else if d.Rhat > ConvergedRhat {
		if chain, found := workspace.Outlier(chains, e.Rhat); found {
			d.Apart = chain + 1
		}
	}
	return d
}

// Remark is what a table says beside the figures.
func (d Diagnosis) Remark() string {
	if d.Reason == "" && d.Apart > 0 {
		return fmt.Sprintf("chain %d stands apart", d.Apart)
	}
	return d.Reason
}

// Concern is what a Diagnosis shows, or the rest of its file.
type Concern int

// The concerns, from the worst.
const (
	Disagreeing Concern = iota
	ManyDivergences
	Unchecked
	Scarce
	SomeDivergences
	DoubtfulLayout
	Borderline
	SaturatedDepth
	NoConcern
	Constant
)

// Concern goes by R-hat and the bulk and tail ESS.
func (d Diagnosis) Concern() Concern {
	switch {
	case d.constant:
		return Constant
	case d.Rhat > ConvergedRhat || d.stuck:
		return Disagreeing
	case !d.Rhat.Defined() || !d.Bulk.Defined():
		return Unchecked
	case d.leastESS() < TrustedESS:
		return Scarce
	case d.Rhat > AdvisedRhat || d.leastESS() < AdvisedESS:
		return Borderline
	}
	return NoConcern
}

// leastESS passes over a tail ESS that is undefined, as that of a variable with few values is.
func (d Diagnosis) leastESS() num.Float {
	if !d.Tail.Defined() {
		return d.Bulk
	}
	return num.Float(math.Min(float64(d.Bulk), float64(d.Tail)))
}

// WorstFirst lists the places of the diagnoses by their concern, and then by the figure that raised it.
func WorstFirst(diagnoses []Diagnosis) []int {
	order := linalg.Indices(len(diagnoses))
	slices.SortFunc(order, func(i, j int) int {
		a, b := diagnoses[i], diagnoses[j]
		within := cmp.Compare(a.leastESS(), b.leastESS())
		if a.Concern() == Disagreeing {
			within = cmp.Compare(b.Rhat, a.Rhat)
		}
		return cmp.Or(cmp.Compare(a.Concern(), b.Concern()), within, i-j)
	})
	return order
}
