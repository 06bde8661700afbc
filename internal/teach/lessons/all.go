package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// All lists the lessons in order. No claim rests on seconds, so each is the same on every machine.
var All = []Lesson{
	latentModel, oneStep, reading, convergence, choosingTheTarget, respectThePrior,
	directions, shrinkage, peskun, refining, learningTheta, longPaths, writing, failures,
}

func figures(run *analysis.Analysis, sampler int) judge.SamplerResult {
	return run.Samplers[sampler].Standing().SamplerResult
}

// rhat is the one in the ranking.
func rhat(run *analysis.Analysis, sampler int) num.Float {
	return num.Float(run.Samplers[sampler].Standing().Worst.Rhat)
}

func between[T ~float64](v, low, high T) bool { return v >= low && v <= high }
