package analysis

import (
	"gradlab/internal/engine"
	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
)

// FinalBytes is the size of the final figures of a plan's samplers.
func FinalBytes(p *plan.Plan) int {
	const figures = 9
	return len(p.Entries) * 8 * (figures + p.Chains) * p.Model.N()
}

// Bytes is the memory that the final figures hold now.
func (run *Analysis) Bytes() (bytes int) {
	for _, s := range run.Samplers {
		if s.Final() != nil {
			bytes += FinalBytes(run.Plan) / len(run.Samplers)
		}
	}
	return bytes
}

// QueueBytes is the most that a plan's jobs hold while they wait, and that summing them up takes.
func QueueBytes(p *plan.Plan) int {
	const perJob = 96
	bytes := 3 * 8 * p.Model.N()
	for _, e := range p.Entries {
		bytes += 2 * perJob * p.Model.Inputs.Rows / rowsInJob(p.Chains*e.Draws, p.Model.Fields)
	}
	return bytes
}

// ScratchBytes is the most that a Scratch holds for any of a plan's jobs. A Shortfall takes no more.
func ScratchBytes(p *plan.Plan) (most int) {
	for _, e := range p.Entries {
		draws, fields := p.Chains*e.Draws, p.Model.Fields
		bytes := 8*draws*fields*min(rowsInJob(draws, fields), p.Model.Inputs.Rows) + diag.WorkspaceBytes(p.Chains, e.Draws)
		if draws <= longDraws {
			bytes += diag.WorkspaceBytes(p.Chains, e.Draws) // it serves both stages
		}
		if p.Data.Holdout != nil {
			bytes += predictionBytes(e, p.Chains, e.Draws)
		}
		most = max(most, bytes)
	}
	return most
}

// PosteriorBytes is the most memory that Fitted takes, and Predict at the data's rows that have no response.
func (s *Sampler) PosteriorBytes() (bytes int) {
	if a := s.Final(); s.Model.Fields > 1 || a == nil || !a.Complete() || a.reason.Load() != nil {
		bytes = 8 * (s.Model.Fields + 2) * s.Kept() * len(s.Chains)
	}
	bytes += s.samplesBytes(fittedDraws)
	if s.Data().Unobserved.Raw.Rows > 0 {
		bytes = max(bytes, s.PredictionBytes())
	}
	return bytes
}

// PredictionBytes is the most memory that Predict takes.
func (s *Sampler) PredictionBytes() int { return predictionBytes(s.Entry, len(s.Chains), s.Kept()) }

func predictionBytes(e *engine.Entry, chains, kept int) int {
	m, stored := e.Model, min(drawsToPredictFrom(e)+chains, kept*chains)
	rows, rank, fields := m.Inputs.Rows, len(m.Prior.Gamma), stored*m.Fields
	bytes := 8*stored*e.Width() + 2*linalg.DenseBytes(fields, predictionBatch) + 5*8*predictionSamples*m.Fields
	if e.Sampler.Learns() {
		bytes += 2*linalg.CholeskyBytes(rows) + linalg.DenseBytes(predictionBatch, rows)
	} else {
		bytes += linalg.DenseBytes(fields+4*predictionBatch, rank) + linalg.DenseBytes(8, rows)
	}
	return bytes + 2*linalg.DenseBytes(predictionBatch, m.Inputs.Cols)
}

// samplesBytes is what eachFittedRow takes.
func (s *Sampler) samplesBytes(pairs int) int {
	stored := min(pairs, fittedElements/s.Width(), s.Kept()*len(s.Chains)) + len(s.Chains)
	return 2*linalg.DenseBytes(stored, s.Width()) + linalg.DenseBytes(predictionBatch, stored+s.Model.Rank()) + 6*8*pairs*s.Model.Fields
}

// AnswerBytes is the most that Effects, Importances or a check of so many rows takes.
func (s *Sampler) AnswerBytes(rows int) int {
	m := s.Model
	checks := s.samplesBytes(residualDraws) + min(rows, m.Inputs.Rows)*replicates*max(16, 2*m.Fields)
	points := s.shuffledRows() * (len(Factors(s.Data())) + 1)
	width := len(m.Prior.Gamma)
	if s.Sampler.Learns() {
		width = m.Inputs.Rows
	}
	shuffles := linalg.DenseBytes(points, width+2*m.Inputs.Cols+2*m.Fields*s.fewDraws(importanceDraws, importanceDrawsWithTheta))
	return max(checks, predictionBytes(s.Entry, len(s.Chains), min(s.Kept(), effectDraws))+shuffles)
}
