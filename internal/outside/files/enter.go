package files

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/outside"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
)

// Receiver is a race, or a hosted run.
type Receiver interface {
	Receive(label string, b outside.Batch) (iterations int, err error)
	EndEntry(label, cause string) error
}

// Declare makes s this entry, with its chains and draws. It keeps a label and a burn-in that s has. If neither s nor
// the files give a label, the entry takes its name, with a number if that is taken.
func (e *Entry) Declare(s *plan.SamplerSpec, taken []string) error {
	if e.Chains() > plan.MaxChains {
		return fmt.Errorf("it has %s, and an entry may have %d", phrase.Counted(e.Chains(), "chain"), plan.MaxChains)
	}
	burnIn := 0
	if s.BurnIn != nil {
		burnIn = max(0, *s.BurnIn) // the plan refuses a negative one
	}
	if burnIn >= e.Draws() {
		return fmt.Errorf("a burn-in of %d leaves none of its %s", burnIn, phrase.Counted(e.Draws(), "draw"))
	}
	s.Name, s.Label = engine.OutsideName, cmp.Or(s.Label, e.Label, plan.FreeLabel(e.Name, taken))
	s.Chains, s.Draws = new(e.Chains()), new(e.Draws()-burnIn)
	return nil
}

// CheckDraft refuses draws of x of the wrong length. That of v is known only once the prior is decomposed.
func (e *Entry) CheckDraft(d *plan.Draft) (err error) {
	if fields := d.Problem.Observations.Fields(); e.x != nil {
		_, err = e.x.inOrder(d.Problem.Inputs.Rows*fields, fields)
	}
	return err
}

// Check refuses draws of the wrong length.
func (e *Entry) Check(p *plan.Plan) error {
	_, err := e.columnsFor(p)
	return err
}

func (e *Entry) columnsFor(p *plan.Plan) ([]chains.Variable, error) {
	if e.x != nil {
		return e.x.inOrder(p.Model.N(), p.Model.Fields)
	}
	return e.v.inOrder(p.Model.Rank(), p.Model.Fields)
}

// valuesInBatch bounds the copy that is made of the draws, and the x that the race makes of v, which may be far longer.
const valuesInBatch = 1 << 18

// Enter hands all the draws to the entry of that label, and ends it.
func (e *Entry) Enter(r Receiver, p *plan.Plan, label string) error {
	columns, err := e.columnsFor(p)
	if err != nil {
		return err
	}
	var whitened []chains.Variable
	if e.x != nil && e.v != nil && e.logDensity != nil {
		whitened, _ = e.v.inOrder(p.Model.Rank(), p.Model.Fields) // a v of another length is not ours, and checks nothing
	}
	notes := slices.DeleteFunc(append(slices.Clone(e.Notes), e.seconds.note, e.gradients.note), func(note string) bool { return note == "" })
	size := max(1, valuesInBatch/p.Model.N())
	for c, length := range e.lengths() {
		paths := e.origins[c].Paths
		for from := 0; from < length; from += size {
			to := min(from+size, length)
			b := outside.Batch{
				Chain: c, From: from, Whitened: e.x == nil, Draws: rowsOf(columns, c, from, to), Seconds: math.NaN(), Gradients: math.NaN(),
				Divergent: part(paths.Divergent, from, to), Depths: part(paths.Depths, from, to), MaxDepth: paths.MaxDepth, Notes: notes,
			}
			if whitened != nil {
				b.V = rowsOf(whitened, c, from, to)
			}
			if e.logDensity != nil && (b.Whitened || whitened != nil) {
				b.LogDensity = e.logDensity[c][from:to]
			}
			if to == length { // the files tell only what the whole chain cost
				b.Seconds, b.Gradients = e.seconds.of(c), e.gradients.of(c)
			}
			if _, err := r.Receive(label, b); err != nil {
				return err
			}
		}
	}
	return r.EndEntry(label, "")
}

// rowsOf returns some of a chain's draws, with a row for each.
func rowsOf(columns []chains.Variable, chain, from, to int) linalg.Dense {
	draws := linalg.NewDense(to-from, len(columns))
	for i, column := range columns {
		for t, value := range column.Chains[chain][from:to] {
			draws.Data[t*draws.Stride+i] = value
		}
	}
	return draws
}

func part(series []float64, from, to int) []float64 {
	if len(series) < to {
		return nil
	}
	return series[from:to]
}
