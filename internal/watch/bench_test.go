package watch

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func header(variables int) string {
	names := make([]string, variables)
	for v := range names {
		names[v] = fmt.Sprint("x.", v+1)
	}
	return strings.Join(names, ",") + "\n"
}

// BenchmarkLine is all that one more line costs, with a look and a frame for each: reading, the trace, and its share of
// the diagnostics. The sampler writes ten lines a second. Each round adds a fifth to a file of so many lines, so that it
// has the renewals that are due.
func BenchmarkLine(b *testing.B) {
	const variables = 10
	for _, lines := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			first, more := header(variables)+rows(1, lines, variables, nil), strings.SplitAfter(rows(2, lines/5, variables, nil), "\n")[:lines/5]
			var spent time.Duration
			for b.Loop() {
				f := newFolder(b)
				f.add("1.csv", first)
				f.soon()
				page := f.NewPage()
				page.Show(nil)
				for _, line := range more {
					f.add("1.csv", line)
					f.clock = f.clock.Add(lookInterval)
					began := time.Now()
					f.look()
					f.renewIfDue(b.Context())
					page.Show(nil).Figures[0].JSON()
					spent += time.Since(began)
				}
			}
			b.ReportMetric(float64(spent.Microseconds())/float64(b.N*len(more)), "µs/line")
		})
	}
}

// BenchmarkTenThousandVariables has four chains of 500 draws.
func BenchmarkTenThousandVariables(b *testing.B) {
	const variables = 10_000
	f, line := newFolder(b), rows(9, 1, variables, nil)
	for chain := range uint64(4) {
		f.add(fmt.Sprint(chain, ".csv"), header(variables)+rows(chain, 500, variables, nil))
	}
	f.soon()
	b.Run("renewal", func(b *testing.B) {
		for b.Loop() {
			f.renew(nil)
		}
	})
	b.Run("line and frame", func(b *testing.B) {
		panel := f.NewPage().Panel()
		panel.Build(nil)
		for b.Loop() {
			f.add("0.csv", line)
			f.look()
			panel.Build(nil)
		}
	})
}
