package cli

import (
	"errors"
	"fmt"

	"gradlab/internal/num"
	"gradlab/internal/teach/paper"
)

func (c console) printReproduction(found paper.Report) (err error) {
	section := func(heading string, cells [][]string, footing string) {
		fmt.Fprintf(c.out, "\n%s\n", heading)
		err = errors.Join(err, c.printTable(cells))
		if footing != "" {
			fmt.Fprintln(c.out, footing)
		}
	}
	fmt.Fprintf(c.out, "Averages of %d repeats. The paper's figures are in brackets, and ratios are ours over its.\n%s\n%s\n", found.Repeats, paper.Margins, found.Caveat)
	for _, t := range found.Tables {
		if t.Skipped != "" {
			section(t.Dataset+": skipped. "+t.Skipped, nil, "")
		} else {
			section(t.Dataset+". "+t.Data, t.Cells(), t.Ranking)
		}
	}
	if found.Sweep != nil {
		cells := [][]string{{"target"}}
		for _, p := range found.Sweep[0].Points {
			cells[0] = append(cells[0], fmt.Sprint(p.Target))
		}
		for _, curve := range found.Sweep {
			row := []string{curve.Label}
			for _, p := range curve.Points {
				row = append(row, num.Format(p.ESS))
			}
			cells = append(cells, row)
		}
		section("ESS of x₁ at each target, over the three regressions.", cells, "")
	}
	if found.Theta != nil {
		section("Learning θ on pima. "+found.Theta.Setting, found.Theta.Cells(), paper.ThetaLegend)
	}
	if found.Climb != nil {
		section("Learning θ on "+found.Climb.Dataset+", in equal time.", found.Climb.Cells(), found.Climb.Verdict)
	}
	fmt.Fprintln(c.out, "\nCorrections to the paper:")
	for _, correction := range found.Corrections {
		fmt.Fprintln(c.out, "-", correction.Printed, correction.Right)
	}
	return err
}
