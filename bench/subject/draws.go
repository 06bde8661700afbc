package main

import (
	"encoding/binary"
	"os"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
	"gradlab/internal/host"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/race"
)

// Draws pass between programs in the file that DRAWS_FILE names: little-endian float64, one variable after another.
func drawsFile() string { return os.Getenv("DRAWS_FILE") }

// draw is sample, and then hands over the first chain's draws: of θ if the sampler learns it, or else of all of x.
func draw(manager *host.Manager, draft *plan.Draft) report {
	r, took := run(manager, draft, race.NoAnalysis)
	s := r.Analysis.Samplers[0]
	variables := thetaDraws(s)
	if len(variables) == 0 {
		variables = latentDraws(s)
	}
	file := must(os.Create(drawsFile()))
	for _, series := range variables {
		must(0, binary.Write(file, binary.LittleEndian, series))
	}
	must(0, file.Close())
	return report{"seconds": took, "burn_in": s.BurnIn, "draws": s.Kept(), "gradients": s.Standing().Work.Evaluations}
}

func thetaDraws(s *analysis.Sampler) (variables [][]float64) {
	for column := range s.Hyperparameters {
		variables = append(variables, s.ColumnDraws(column)[0])
	}
	return variables
}

func latentDraws(s *analysis.Sampler) (variables [][]float64) {
	components := linalg.Indices(len(s.Current()))
	x := linalg.NewDense(len(components), s.Kept())
	for i := range components {
		variables = append(variables, x.Row(i))
	}
	must(0, s.Chains[0].ReadKept(x, components, 0))
	return variables
}

// scoreDraws diagnoses each variable of one chain with the spec's number of draws, whichever program made it.
// An undefined figure is null.
func scoreDraws(spec plan.Spec) report {
	bytes, draws := must(os.ReadFile(drawsFile())), spec.Lengths()[0]
	series, squares := make([]float64, draws), make([]float64, draws)
	figures := map[string][]num.Float{}
	var workspace diag.Workspace
	for len(bytes) > 0 {
		bytes = bytes[must(binary.Decode(bytes, binary.LittleEndian, series)):]
		mean, total := diag.Moments(series)
		for t, value := range series {
			squares[t] = (value - mean) * (value - mean)
		}
		plain, squared := workspace.Summarise([][]float64{series}), workspace.Summarise([][]float64{squares})
		for name, value := range map[string]float64{
			"bulk": plain.Bulk, "tail": plain.Tail, "squares": squared.Bulk,
			"mean": mean, "mean_error": plain.MCSE, "variance": total / float64(draws-1), "variance_error": squared.MCSE,
		} {
			figures[name] = append(figures[name], num.Float(value))
		}
	}
	return report{"variables": figures}
}
