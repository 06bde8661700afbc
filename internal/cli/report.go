package cli

import (
	"errors"
	"fmt"

	"gradlab/internal/reproduce"
	"gradlab/internal/summary"
)

func (c console) printReport(report reproduce.Report) (err error) {
	section := func(heading string, cells [][]string, footing string) {
		fmt.Fprintf(c.out, "\n%s\n", heading)
		err = errors.Join(err, c.printTable(cells))
		if footing != "" {
			fmt.Fprintln(c.out, footing)
		}
	}
	fmt.Fprintf(c.out, "Averages of %d repeats. The paper's figures are in brackets, and ratios are ours over its.\n%s\n%s\n", report.Repeats, reproduce.Margins, report.Caveat)
	for _, t := range report.Tables {
		if t.Skipped != "" {
			section(t.Dataset+": skipped. "+t.Skipped, nil, "")
		} else {
			section(t.Dataset+". "+t.Data, t.Cells(), t.Ranking)
		}
	}
	if report.Sweep != nil {
		cells := [][]string{{"target"}}
		for _, p := range report.Sweep[0].Points {
			cells[0] = append(cells[0], fmt.Sprint(p.Target))
		}
		for _, curve := range report.Sweep {
			row := []string{curve.Label}
			for _, p := range curve.Points {
				row = append(row, summary.Format(p.ESS))
			}
			cells = append(cells, row)
		}
		section("ESS of x₁ at each target, over the three regressions.", cells, "")
	}
	if report.Theta != nil {
		section("Learning θ on pima. "+report.Theta.Setting, report.Theta.Cells(), reproduce.ThetaLegend)
	}
	if report.Climb != nil {
		section("Learning θ on "+report.Climb.Dataset+", in equal time.", report.Climb.Cells(), report.Climb.Verdict)
	}
	fmt.Fprintln(c.out, "\nCorrections to the paper:")
	for _, correction := range report.Corrections {
		fmt.Fprintln(c.out, "-", correction.Printed, correction.Right)
	}
	return err
}
