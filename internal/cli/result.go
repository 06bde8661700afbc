package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/report/tables"
)

// printResult prints a run for people: its chains' figures, the ranking of each posterior, and last the verdict.
func (c console) printResult(title string, result *analysis.Result, j judge.Judgement, cautions []analysis.Caution) (err error) {
	table := func(cells [][]string) {
		err = errors.Join(err, c.printTable(cells))
		fmt.Fprintln(c.out)
	}
	fmt.Fprintf(c.out, "%s: n = %d, rank %d, prior set up in %s s\n\n",
		title, result.N, result.Rank, num.Format(num.Float(result.SetupSeconds)))
	table(tables.Ranking(j.Standings(), tables.ChainColumns))
	for _, cells := range [][][]string{tables.Learnt(j.Standings()), tables.Theta(j.Standings()), tables.Statistics(j.Standings())} {
		if len(cells) > 1 {
			table(cells)
		}
	}
	for _, race := range j.Races {
		if len(j.Races) > 1 {
			fmt.Fprintf(c.out, "With %s:\n", race.Standings[0].PosteriorTitle)
		}
		table(tables.Ranking(race.Standings, tables.ScoreColumns))
	}
	if result.Holdout != nil {
		table(tables.Holdout(result.Holdout))
		fmt.Fprintln(c.out, result.Holdout.Caution())
	}
	for _, line := range slices.Concat([]string{j.Legend()}, j.Notes(), passedChecks(result), j.Warnings()) {
		fmt.Fprintln(c.out, line)
	}
	printCautions(c.out, cautions)
	_, last := fmt.Fprintf(c.out, "\n%s\n", j.Verdict)
	return errors.Join(err, last)
}

func printCautions(w io.Writer, cautions []analysis.Caution) {
	for _, caution := range cautions {
		fmt.Fprintf(w, "\nWarning: %s\n", caution.Headline)
		for _, reason := range caution.Reasons {
			fmt.Fprintln(w, "-", reason)
		}
	}
}
