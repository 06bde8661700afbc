package paper

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
)

// Climb is how far each sampler of θ raises the log-likelihood of the digits in equal time.
type Climb struct {
	Dataset string     `json:"dataset"`
	Rows    []ClimbRow `json:"rows"`
	Verdict string     `json:"verdict"`
}

// ClimbRow is one sampler's.
type ClimbRow struct {
	Sampler             string    `json:"sampler"`
	Iterations          int       `json:"iterations"`
	SecondsPerIteration num.Float `json:"seconds_per_iteration"`
	// Early is the mean of f(x) over the second tenth of the run, and Late over the last.
	Early num.Float `json:"early_log_likelihood"`
	Late  num.Float `json:"late_log_likelihood"`
}

func newClimb(run *analysis.Analysis) *Climb {
	c := &Climb{Dataset: run.Data.Name}
	for _, s := range run.Samplers {
		f := s.Chains[0].Traces().F
		tenth := func(k int) float64 { return stat.Mean(f[k*len(f)/10:max((k+1)*len(f)/10, k*len(f)/10+1)], nil) }
		n := num.Floats([]float64{s.SecondsPerIteration(), tenth(1), tenth(9)})
		c.Rows = append(c.Rows, ClimbRow{s.Label, len(f), n[0], n[1], n[2]})
	}
	// The claim holds if the agrad-z schemes are higher after a fifth of the time than the others are at the end.
	c.Verdict = "As in the paper, both agrad-z schemes climb much sooner: after a fifth of the time they are above where the others end."
	for _, fast := range c.Rows {
		for _, slow := range c.Rows {
			if strings.HasPrefix(fast.Sampler, "agrad-z") && !strings.HasPrefix(slow.Sampler, "agrad-z") && fast.Early <= slow.Late {
				c.Verdict = fmt.Sprintf("After a fifth of the time %s is not yet above where %s ends, so this run does not show the paper's lead.", fast.Sampler, slow.Sampler)
			}
		}
	}
	return c
}

// Cells is the table as text.
func (c *Climb) Cells() [][]string {
	cells := [][]string{{"sampler", "iterations", "seconds each", "f(x) after a fifth", "f(x) at the end"}}
	for _, r := range c.Rows {
		cells = append(cells, []string{r.Sampler, num.Count(r.Iterations), num.Format(r.SecondsPerIteration), num.Format(r.Early), num.Format(r.Late)})
	}
	return cells
}
