package analysis

import (
	"fmt"
	"math"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/num"
)

// Holdout says how well the held-out rows are predicted by the sampler that files come from, and by two simple models.
type Holdout struct {
	Share float64 `json:"share"`
	// Rows counts those that were scored.
	Rows    int    `json:"rows"`
	Sampler string `json:"sampler"`
	// The model's own scores are fields of the holdout itself.
	Scores
	Constant Scores `json:"constant"`
	Linear   Scores `json:"linear"`
	// scripted says that the density may lack constants.
	scripted bool
}

// Scores are a forecast.Scores, each undefined where it does not apply.
type Scores struct {
	Error    num.Float `json:"error"`
	LogLoss  num.Float `json:"log_loss"`
	Coverage num.Float `json:"coverage"`
}

func scoresOf(s *forecast.Scores) Scores {
	if s == nil {
		return Scores{num.Undefined(), num.Undefined(), num.Undefined()}
	}
	return Scores{num.Float(s.Error), num.Float(s.LogLoss), num.Float(s.Coverage)}
}

// Holdout is nil unless the data set has one.
func (s *Sampler) Holdout() *Holdout {
	data := s.Data()
	if data.Holdout == nil {
		return nil
	}
	h := &Holdout{
		Share: data.Holdout.Share, Rows: min(len(data.Unobserved.HeldOut()), datasets.MostScored), Sampler: s.Label,
		Scores: scoresOf(nil), Constant: scoresOf(data.Holdout.Constant), Linear: scoresOf(data.Holdout.Linear), scripted: data.Source != "",
	}
	if f := s.Final(); f != nil {
		h.Scores = scoresOf(f.heldOut.Load())
	}
	return h
}

// NamedScores are those of one model.
type NamedScores struct {
	Name string
	Scores
}

// Models lists the model, and then the simple ones that it has.
func (h *Holdout) Models() []NamedScores {
	models := []NamedScores{{"this model", h.Scores}}
	if h.Linear.LogLoss.Defined() {
		models = append(models, NamedScores{"a linear model", h.Linear})
	}
	return append(models, NamedScores{"a constant", h.Constant})
}

// Caution says how far so few rows can be trusted.
func (h *Holdout) Caution() string {
	text := fmt.Sprintf("From %s held-out rows, with the draws of %s.", num.Count(h.Rows), h.Sampler)
	if h.scripted {
		text += " The log loss has only the constants that the script has, so it compares these models, and no other likelihood."
	}
	if h.Error.Defined() {
		return text + fmt.Sprintf(" By chance alone, an error on so many is off by up to about %.0f%%.", 100*math.Sqrt(2/float64(h.Rows)))
	}
	return text + " Small differences may be chance."
}
