package cli

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"gradlab/internal/crash"
	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine/diag"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

type diagnoseCommand struct {
	Files []string `arg:"" name:"DRAWS.csv" help:"Files of draws from Stan, ArviZ, posterior, Turing, JAGS or any table. Each is one chain, or several told apart by a chain column."`
	JSON  bool     `help:"Print the diagnostics as JSON."`
}

type diagnosis = judge.Diagnosis

// diagnosisRow is an element of the JSON. That is a list of variables, so each repeats what holds for them all.
type diagnosisRow struct {
	diagnosis
	FileApart string `json:"file_apart,omitempty"`
	judge.ReportedPaths
	Warnings []string `json:"warnings,omitempty"`
}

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

	results, err := diagnoseAll(c, set)
	if err != nil {
		return err
	}
	reading := judge.ReadDraws(results, set.Origins, set.Doubts)
	if d.JSON {
		err = c.printJSON(diagnosisRows(results, set, reading))
	} else {
		err = c.printTable(diagnosisTable(results))
	}
	return cmp.Or(err, printReading(c.messages, results, reading))
}

// printReading ends with the worst variables and the one sentence, which a long table would push out of sight.
func printReading(messages io.Writer, results []diagnosis, reading judge.Reading) error {
	const mostListed = 5
	fmt.Fprintln(messages)
	for _, warning := range reading.Warnings {
		fmt.Fprintln(messages, "Warning:", warning)
	}
	printNotes(messages, reading.Details)
	var worst []diagnosis
	for _, v := range judge.WorstFirst(results)[:min(len(results), mostListed)] {
		worst = append(worst, results[v])
	}
	var err error
	if len(results) > 1 {
		heading := "The variables, worst first:"
		if len(results) > mostListed {
			heading = fmt.Sprintf("The worst %d of %s variables:", mostListed, num.Count(len(results)))
		}
		fmt.Fprintf(messages, "\n%s\n", heading)
		err = console{out: messages}.printTable(diagnosisTable(worst))
	}
	fmt.Fprintf(messages, "\n%s\n", reading.Headline)
	return err
}

func diagnoseAll(c console, set *chains.Set) ([]diagnosis, error) {
	results := make([]diagnosis, len(set.Variables))
	var next atomic.Int64
	diagnoseSome := func() {
		var workspace diag.Workspace
		for v := int(next.Add(1)) - 1; v < len(results); v = int(next.Add(1)) - 1 {
			results[v] = judge.Diagnose(&workspace, set.Variables[v].Name, set.Variables[v].Chains)
		}
	}
	var workers errgroup.Group
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() error {
			return crash.Guard(func() error {
				diagnoseSome()
				return nil
			})
		})
	}
	return results, c.withProgress(workers.Wait, func() (float64, string) { return float64(next.Load()) / float64(len(results)), "diagnostics" })
}

func diagnosisRows(results []diagnosis, set *chains.Set, reading judge.Reading) []diagnosisRow {
	rows, paths := make([]diagnosisRow, len(results)), judge.CountPaths(set.Origins)
	for v, result := range results {
		rows[v] = diagnosisRow{diagnosis: result, ReportedPaths: paths, Warnings: reading.Warnings}
		if result.Apart > 0 {
			rows[v].FileApart = set.Origins[result.Apart-1].File
		}
	}
	return rows
}

func diagnosisTable(results []diagnosis) [][]string {
	rows := [][]string{{"variable", "Geyer ESS", "bulk ESS", "tail ESS", "R-hat", "MCSE of mean", ""}}
	for _, r := range results {
		rows = append(rows, []string{
			r.Variable, num.Format(r.Geyer), num.Format(r.Bulk), num.Format(r.Tail),
			num.FormatDigits(r.Rhat, 4), num.Format(r.MCSE), r.Remark(),
		})
	}
	return rows
}
