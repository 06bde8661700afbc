package verdicts

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
	"text/tabwriter"

	"gradlab/internal/engine/model"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/entrant"
	"gradlab/internal/testkit/fixture"
)

var messages = flag.Bool("messages", false, "print what the check says of one wrong entry of each kind")

// posterior is a data set, with fields of its model.
type posterior struct{ dataset, model string }

func (p posterior) String() string { return strings.TrimSpace(p.dataset + " " + p.model) }

var (
	heart, pima, ripley = posterior{dataset: "heart"}, posterior{dataset: "pima"}, posterior{dataset: "ripley"}
	cox, regression     = posterior{dataset: "cox-32"}, posterior{dataset: "motorcycle"}
	skewed              = posterior{"ripley", `"variance": 400`}
	heavyTailed         = posterior{"motorcycle", `"likelihood": "student", "noise": 50, "df": 2`}
)

// bench makes entries on one posterior, and counts what the check says of them.
type bench struct {
	*testing.B
	posterior
	priors map[string]*model.Prior
	// answers counts each kind of entry's by its agrees.
	kinds   []string
	answers map[string]map[string]int
}

func newBench(b *testing.B, p posterior) *bench {
	return &bench{B: b, posterior: p, priors: map[string]*model.Prior{}, answers: map[string]map[string]int{}}
}

// plan decomposes each model's prior once.
func (b *bench) plan(fields, sampler string, chains, burnIn, draws, seed int) *plan.Plan {
	draft := fixture.Draft(b, entrant.Spec(b.dataset, fields, sampler, chains, burnIn, draws, seed), nil)
	return testkit.Must(draft.Build(func(r model.Request) (prior *model.Prior, err error) {
		if b.priors[fields] == nil {
			b.priors[fields], err = model.Decompose(r)
		}
		return b.priors[fields], err
	}))(b)
}

func (b *bench) check(kind string, d entrant.Draws, m *model.Model, r *judge.Reference) *judge.Departure {
	if r.Lack != "" {
		b.Fatal(r.Lack)
	}
	if b.answers[kind] == nil {
		b.kinds, b.answers[kind] = append(b.kinds, kind), map[string]int{}
	}
	departure := d.Check(b, m, r)
	b.answers[kind][entrant.Answer(departure.Agrees)]++
	return departure
}

func (b *bench) print() (total map[string]int) {
	total, table := map[string]int{}, tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, kind := range b.kinds {
		fmt.Fprintf(table, "%s\t%s", b.posterior, kind)
		for _, answer := range []string{"true", "false", "null"} {
			fmt.Fprintf(table, "\t%s %d", answer, b.answers[kind][answer])
			total[answer] += b.answers[kind][answer]
		}
		fmt.Fprintln(table)
	}
	testkit.Must(0, table.Flush())(b)
	return total
}

// rightEntry is one of our exact samplers. With decimals, its draws are rounded to so many.
type rightEntry struct {
	sampler                         string
	chains, burnIn, draws, decimals int
}

// Of these, nuts and split-hmc are antithetic, the short runs of mgrad and agrad-z are at the edge of reliability, and
// pcn, pcnl, mala and ellipt are far short of it. All but the regressions' are in float32.
var rightEntries = []struct {
	posterior
	entries []rightEntry
}{
	{heart, []rightEntry{{"nuts", 4, 150, 250, 0}, {"split-hmc", 1, 300, 1000, 3}, {"mgrad", 4, 500, 1000, 0}, {"agrad-z", 1, 500, 4000, 0}, {"pcn", 1, 500, 1000, 0}, {"pcnl", 4, 500, 500, 0}}},
	{pima, []rightEntry{{"split-hmc", 4, 100, 100, 3}, {"mgrad", 4, 500, 1000, 0}, {"mala", 1, 500, 2000, 0}}},
	{ripley, []rightEntry{{"nuts", 1, 150, 1000, 2}, {"split-hmc", 16, 100, 60, 0}, {"mgrad", 4, 500, 3000, 0}, {"ellipt", 1, 0, 3000, 0}, {"pcnl", 1, 500, 3000, 0}}},
	{skewed, []rightEntry{{"split-hmc", 4, 200, 250, 0}, {"split-hmc", 1, 200, 500, 0}, {"mgrad", 1, 500, 3000, 0}}},
	{heavyTailed, []rightEntry{{"split-hmc", 4, 200, 250, 0}, {"nuts", 1, 200, 1000, 0}, {"mgrad", 4, 500, 2000, 0}}},
	{regression, []rightEntry{{"nuts", 4, 150, 250, 0}, {"mgrad", 4, 500, 500, 1}, {"mgrad", 1, 500, 1500, 0}, {"pcnl", 4, 500, 2000, 0}, {"split-hmc", 4, 10, 25000, 1}}},
	{cox, []rightEntry{{"split-hmc", 1, 100, 1000, 3}, {"mgrad", 4, 500, 1000, 0}}},
}

// seedsToAReference spares most of the reference runs, which cost more than the entries.
const seedsToAReference = 5

func BenchmarkRightOutsideEntries(b *testing.B) {
	accused, checked := 0, 0
	for _, k := range rightEntries {
		b.Run(k.String(), func(b *testing.B) {
			on := newBench(b, k.posterior)
			var r *judge.Reference
			for seed := range *races {
				for i, e := range k.entries {
					p := on.plan(k.model, e.sampler, e.chains, e.burnIn, e.draws, seed)
					if i == 0 && seed%seedsToAReference == 0 {
						r = entrant.Reference(p.Model, int64(seed), 4000)
					}
					d, kind := entrant.Of(p), fmt.Sprintf("%s, %d × %d", e.sampler, e.chains, e.draws)
					if e.decimals > 0 {
						d, kind = d.Rounded(e.decimals), fmt.Sprintf("%s, to %d decimals", kind, e.decimals)
					}
					if departure := on.check(kind, d, p.Model, r); entrant.Answer(departure.Agrees) == "false" {
						fmt.Println(kind, "with the seed", seed, departure.Message)
					}
				}
			}
			total := on.print()
			accused, checked = accused+total["false"], checked+total["false"]+total["true"]
		})
	}
	fmt.Printf("%d right entries were accused, of %d that got an answer\n", accused, checked)
	if 100*accused >= checked {
		b.Error("right entries should be accused in under 1 race in 100")
	}
}

func BenchmarkWrongOutsideEntries(b *testing.B) {
	for _, k := range []posterior{heart, pima, ripley, cox, regression} {
		b.Run(k.String(), func(b *testing.B) {
			on := newBench(b, k)
			m := on.plan("", "split-hmc", 1, 0, 1, 0).Model
			var r *judge.Reference
			for seed := range *races {
				if seed%seedsToAReference == 0 {
					r = entrant.Reference(m, int64(seed), 4000)
				}
				check := func(kind string, d entrant.Draws) {
					for _, chains := range []int{4, 1} {
						kind := fmt.Sprintf("%s, %d × %d", kind, chains, d[0].Rows)
						if departure := on.check(kind, d[:chains], m, r); *messages && seed == 0 {
							fmt.Println(kind+":", departure.Message)
						}
					}
				}
				check("Langevin at half its stable step", entrant.Langevin(m, int64(seed), 4, 1000, 0.5))
				check("split-hmc a tenth too wide", entrant.Of(on.plan("", "split-hmc", 4, 100, 1000, seed)).Widened(1.1))
				check("mgrad a tenth too wide", entrant.Of(on.plan("", "mgrad", 4, 500, 2000, seed)).Widened(1.1))
				longer := fmt.Sprintf(`"lengthscale": %g`, 1.5*m.Covariance.Terms[0].Lengthscale)
				check("split-hmc with 1.5 times the lengthscale", entrant.Of(on.plan(longer, "split-hmc", 4, 100, 1000, seed)))
				check("mgrad with 1.5 times the lengthscale", entrant.Of(on.plan(longer, "mgrad", 4, 500, 1000, seed)))
			}
			if total := on.print(); total["true"] > 0 {
				b.Errorf("%d wrong entries were said to agree", total["true"])
			}
		})
	}
}
