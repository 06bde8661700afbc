package cli

import (
	"io"
	"runtime"
	"sync"
	"sync/atomic"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine/diag"
)

type diagnoseCommand struct {
	Files []string `arg:"" name:"DRAWS.csv" help:"Files of draws from Stan, ArviZ, posterior, Turing, JAGS or any table. Each is one chain, or several told apart by a chain column."`
	JSON  bool     `help:"Print the diagnostics as JSON."`
}

type diagnosis = analysis.Diagnosis

// read gathers the files' chains, and prints how they were read.
func (d *diagnoseCommand) read(c console) (*chains.Set, error) {
	var reader chains.Reader
	for _, path := range d.Files {
		if err := readFile(path, func(file io.Reader) error { return reader.Add(path, file) }); err != nil {
			return nil, err
		}
	}
	set, err := reader.Set()
	if err != nil {
		return nil, err
	}
	printNotes(c.messages, set.Notes)
	return set, nil
}

func (d *diagnoseCommand) Run(c console) error {
	set, err := d.read(c)
	if err != nil {
		return err
	}

	results, finished := make([]diagnosis, len(set.Variables)), make(chan struct{})
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			var workspace diag.Workspace
			for v := int(next.Add(1)) - 1; v < len(results); v = int(next.Add(1)) - 1 {
				results[v] = analysis.Diagnose(&workspace, set.Variables[v].Name, set.Variables[v].Chains)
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
