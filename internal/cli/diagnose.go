package cli

import (
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
)

type diagnoseCommand struct {
	Files []string `arg:"" name:"DRAWS.csv" help:"Files of draws. Each is one chain, or several told apart by a .chain column."`
	JSON  bool     `help:"Print the diagnostics as JSON."`
}

type diagnosis struct {
	Variable string          `json:"variable"`
	Geyer    analysis.Number `json:"ess_geyer"`
	Bulk     analysis.Number `json:"ess_bulk"`
	Tail     analysis.Number `json:"ess_tail"`
	Rhat     analysis.Number `json:"rhat"`
	MCSE     analysis.Number `json:"mcse_mean"`
	Reason   string          `json:"reason,omitempty"`
}

// drawSet holds each variable's chains.
type drawSet struct {
	variables []string
	chains    [][][]float64
}

// isVariable leaves out the bookkeeping of R's posterior and of Stan's sampler, and an unnamed column of row names.
func isVariable(name string) bool {
	return name == "lp__" || (!slices.Contains([]string{"", ".chain", ".iteration", ".draw"}, name) && !strings.HasSuffix(name, "__"))
}

func (d *drawSet) read(file io.Reader) error {
	names, columns, err := draws.ReadCSV(file)
	if err != nil {
		return err
	}
	variables := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isVariable(name) })
	switch {
	case len(variables) == 0:
		return fmt.Errorf("no column holds a variable")
	case d.variables == nil:
		d.variables, d.chains = variables, make([][][]float64, len(variables))
	case !slices.Equal(variables, d.variables):
		return fmt.Errorf("its variables are not those of the first file")
	}
	rowsOf, err := chainRows(names, columns)
	if err != nil {
		return err
	}

	v := 0
	for c, name := range names {
		if !isVariable(name) {
			continue
		}
		for _, rows := range rowsOf {
			if first := d.chains[v]; first != nil && len(rows) != len(first[0]) {
				return fmt.Errorf("chain %d has %d draws and the first has %d; all must have as many", len(first)+1, len(rows), len(first[0]))
			}
			chain := make([]float64, len(rows))
			for t, row := range rows {
				chain[t] = columns[c][row]
			}
			d.chains[v] = append(d.chains[v], chain)
		}
		columns[c] = nil
		v++
	}
	return nil
}

// chainRows lists each chain's rows, in the order of their iterations.
func chainRows(names []string, columns [][]float64) ([][]int, error) {
	rowsOf := [][]int{linalg.Indices(len(columns[0]))}
	if c := slices.Index(names, ".chain"); c >= 0 {
		rowsOf = nil
		places := map[float64]int{}
		for row, chain := range columns[c] {
			if math.IsNaN(chain) {
				return nil, fmt.Errorf("data row %d: .chain is missing", row+1)
			}
			if _, seen := places[chain]; !seen {
				places[chain], rowsOf = len(rowsOf), append(rowsOf, nil)
			}
			rowsOf[places[chain]] = append(rowsOf[places[chain]], row)
		}
	}
	if c := slices.Index(names, ".iteration"); c >= 0 {
		for _, rows := range rowsOf {
			slices.SortStableFunc(rows, func(a, b int) int { return int(columns[c][a] - columns[c][b]) })
		}
	}
	return rowsOf, nil
}

func (d *diagnoseCommand) Run(c console) error {
	var set drawSet
	for _, path := range d.Files {
		if err := readFile(path, set.read); err != nil {
			return err
		}
	}

	results, finished := make([]diagnosis, len(set.variables)), make(chan struct{})
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			var workspace diag.Workspace
			for v := int(next.Add(1)) - 1; v < len(results); v = int(next.Add(1)) - 1 {
				s := workspace.Summarise(set.chains[v])
				n := analysis.Numbers([]float64{s.Geyer, s.Bulk, s.Tail, s.Rhat, s.MCSE})
				results[v] = diagnosis{set.variables[v], n[0], n[1], n[2], n[3], n[4], s.Reason}
			}
		})
	}
	go func() {
		workers.Wait()
		close(finished)
	}()
	c.showProgress(finished, func() (float64, string) { return float64(next.Load()) / float64(len(results)), "diagnostics" })
	<-finished

	if d.JSON {
		return c.printJSON(results)
	}
	rows := [][]string{{"variable", "Geyer ESS", "bulk ESS", "tail ESS", "R-hat", "MCSE of mean", ""}}
	for _, r := range results {
		rows = append(rows, []string{
			r.Variable, analysis.Format(r.Geyer), analysis.Format(r.Bulk), analysis.Format(r.Tail),
			analysis.FormatDigits(r.Rhat, 4), analysis.Format(r.MCSE), r.Reason,
		})
	}
	return c.printTable(rows)
}
