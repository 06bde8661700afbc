package predict

import (
	"gradlab/internal/engine"
	"gradlab/internal/linalg"
)

// PosteriorBytes is the most memory that Fitted takes, and Predict at the data's rows that have no response.
func (s Fit) PosteriorBytes() (bytes int) {
	if s.Model.Fields > 1 || !s.isExact() {
		bytes = 8 * (s.Model.Fields + 2) * s.Kept() * len(s.Chains)
	}
	bytes += s.samplesBytes(fittedDraws)
	if s.Data().Unobserved.Raw.Rows > 0 {
		bytes = max(bytes, s.PredictionBytes())
	}
	return bytes
}

// PredictionBytes is the most memory that Predict takes.
func (s Fit) PredictionBytes() int { return SamplingBytes(s.Entry, len(s.Chains), s.Kept()) }

// SamplingBytes is the most that predicting from so many chains and draws takes.
func SamplingBytes(e *engine.Entry, chains, kept int) int {
	m, stored := e.Model, min(drawsToPredictFrom(e)+chains, kept*chains)
	rows, rank, fields := m.Inputs.Rows, len(m.Prior.Gamma), stored*m.Fields
	bytes := 8*stored*e.Width() + 2*linalg.DenseBytes(fields, predictionBatch) + 5*8*predictionSamples*m.Fields
	if e.LearnsTheta() {
		bytes += 2*linalg.CholeskyBytes(rows) + linalg.DenseBytes(predictionBatch, rows)
	} else {
		bytes += linalg.DenseBytes(fields+4*predictionBatch, rank) + linalg.DenseBytes(8, rows)
	}
	return bytes + 2*linalg.DenseBytes(predictionBatch, m.Inputs.Cols)
}

// samplesBytes is what eachFittedRow takes.
func (s Fit) samplesBytes(pairs int) int {
	stored := min(pairs, fittedElements/s.Width(), s.Kept()*len(s.Chains)) + len(s.Chains)
	return 2*linalg.DenseBytes(stored, s.Width()) + linalg.DenseBytes(predictionBatch, stored+s.Model.Rank()) + 6*8*pairs*s.Model.Fields
}

// AnswerBytes is the most that Effects, Importances or a check of so many rows takes.
func (s Fit) AnswerBytes(rows int) int {
	m := s.Model
	checks := s.samplesBytes(residualDraws) + min(rows, m.Inputs.Rows)*replicates*max(16, 2*m.Fields)
	points := s.shuffledRows() * (len(Factors(s.Data())) + 1)
	width := len(m.Prior.Gamma)
	if s.LearnsTheta() {
		width = m.Inputs.Rows
	}
	shuffles := linalg.DenseBytes(points, width+2*m.Inputs.Cols+2*m.Fields*s.fewDraws(importanceDraws, importanceDrawsWithTheta))
	return max(checks, SamplingBytes(s.Entry, len(s.Chains), min(s.Kept(), effectDraws))+shuffles)
}
