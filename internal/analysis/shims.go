package analysis

import (
	"gradlab/internal/datasets"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/predict"
	"gradlab/internal/record"
	"gradlab/internal/reference"
	"gradlab/internal/turn"
)

const Dash = num.Dash

var Format = num.Format
var FormatDigits = num.FormatDigits
var Count = num.Count
var Percent = num.Percent
var Rounded = num.Rounded
var Undefined = num.Undefined

type Standing = judge.Standing
type Judgement = judge.Judgement

var Seconds = judge.Seconds
var Products = judge.Products
var CostNamed = judge.CostNamed

const ConvergedRhat = judge.ConvergedRhat
const TrustedESS = judge.TrustedESS

type Score = judge.Score
type Diagnostics = judge.Diagnostics
type Diagnosis = judge.Diagnosis
type Cost = judge.Cost
type ThetaResult = judge.ThetaResult
type ReportedPaths = judge.ReportedPaths
type Reading = judge.Reading

var ReadDraws = judge.ReadDraws

type Race = judge.Race

const NoDoubt = judge.NoDoubt

var Lead = judge.Lead
var Judge = judge.Judge
var FormatRhat = judge.FormatRhat
var Diagnose = judge.Diagnose
var Costs = judge.Costs
var CappedESS = judge.CappedESS
var WorstFirst = judge.WorstFirst

type Work = judge.Work

var UndefinedScore = judge.UndefinedScore

const Unconverged = judge.Unconverged

type Tally = judge.Tally
type Doubt = judge.Doubt

var CountPaths = judge.CountPaths

type Components = judge.Components

const Borderline = judge.Borderline

type Scratch = judge.Scratch
type Posterior = predict.Posterior

var Factors = predict.Factors

type Interval = predict.Interval
type Factor = predict.Factor
type Estimate = predict.Estimate
type Effect = predict.Effect

var ErrNoDraws = predict.ErrNoDraws

const MostFactors = predict.MostFactors

type Calibration = predict.Calibration
type Importance = predict.Importance
type Truth = reference.Truth
type ErrorPoint = reference.ErrorPoint

var PosteriorKey = record.PosteriorKey

type Number = num.Float

var Numbers = num.Floats

type SamplerResult = judge.SamplerResult
type Reference = reference.Run

var NewReference = reference.New

type Job = judge.Task

func (s *Sampler) Figures() judge.SamplerResult       { return s.Standing().SamplerResult }
func (s *Sampler) Theta() []judge.ThetaResult   { return judge.Theta(s.Trace(s.Kept())) }
func (s *Sampler) Posterior() predict.Posterior { return s.Fit().Posterior() }
func (s *Sampler) ToResponse(x []float64, shift float64) []float64 {
	return s.Fit().ToResponse(x, shift)
}
func (s *Sampler) PosteriorBytes() int                                { return s.Fit().PosteriorBytes() }
func (s *Sampler) PredictionBytes() int                               { return s.Fit().PredictionBytes() }
func (s *Sampler) AnswerBytes(rows int) int                           { return s.Fit().AnswerBytes(rows) }
func (s *Sampler) Residuals(rows []int) ([]float64, []float64, error) { return s.Fit().Residuals(rows) }
func (s *Sampler) Replicates(rows []int) ([][]float64, error)         { return s.Fit().Replicates(rows) }
func (s *Sampler) Calibrations(rows []int) ([]Calibration, error)     { return s.Fit().Calibrations(rows) }
func (s *Sampler) Importances(y turn.Yield) ([]Importance, error)     { return s.Fit().Importances(y) }
func (s *Sampler) Effects(f []Factor, y turn.Yield, take func(Effect) error) error {
	return s.Fit().Effects(f, y, take)
}
func (s *Sampler) Fitted(y turn.Yield, take func(int, []Estimate) error) error {
	return s.Fit().Fitted(y, take)
}
func (s *Sampler) Predict(r datasets.NewRows, y turn.Yield, take func(int, []Estimate) error) error {
	return s.Fit().Predict(r, y, take)
}
