package analysis

import "gradlab/internal/plan"

// Result is what a run found.
type Result struct {
	Spec         plan.Spec       `json:"spec"`
	N            int             `json:"n"`
	Rank         int             `json:"rank"`
	SetupSeconds float64         `json:"setup_seconds"`
	Samplers     []SamplerResult `json:"samplers"`
	Verdict      string          `json:"verdict"`
	// Winner is the label of a reliable sampler that is shown to beat every other.
	Winner *string `json:"winner"`
	// FilesFrom is the label of the sampler that files come from, unless another is asked for.
	FilesFrom string `json:"files_from"`
	// DataNotes say how a user's file was read, and why it has its model.
	DataNotes []string `json:"data_notes,omitempty"`
	Holdout   *Holdout `json:"holdout,omitempty"`
	// FitCheck says whether a chosen model fits its rows. PriorNote says what dropped directions do, where that shows.
	FitCheck  *FitCheck `json:"fit_check,omitempty"`
	PriorNote string    `json:"prior_note,omitempty"`
}

// SamplerResult is one entry's figures. From Delta to MinESSPerSecond, each is an average over chains.
type SamplerResult struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	// Posterior is one of the kinds that engine lists. Samplers with different ones are ranked apart.
	Posterior string `json:"posterior"`
	// Reliable says that the chains have converged, with an ESS large enough to trust, in x and in θ, and that nothing
	// contradicts them. Warning says why not.
	Reliable bool   `json:"reliable"`
	Warning  string `json:"warning,omitempty"`
	// Agrees says whether its means and sds agree with the closed form or, lacking one, with those of every reliable
	// rival. It is nil if they were not compared, or if it is not known which side is wrong.
	Agrees *bool `json:"agrees"`
	Score  Score `json:"score"`
	// Place is one more than the number of reliable samplers that are shown to beat it. Only a reliable one has a place.
	Place *int `json:"place"`
	Work  Work `json:"work"`

	BurnIn int `json:"burn_in"`
	// Iterations and Draws count what every chain has done.
	Iterations int `json:"iterations"`
	Draws      int `json:"draws"`

	Delta      Number `json:"delta"`
	Acceptance Number `json:"acceptance"`
	// Evaluations is the number of likelihood evaluations an iteration.
	Evaluations Number `json:"evaluations"`
	Seconds     Number `json:"seconds"`
	// Geyer's ESS within a chain, over the components of x.
	ESSMin          Number `json:"ess_min"`
	ESSMedian       Number `json:"ess_median"`
	ESSMax          Number `json:"ess_max"`
	MinESSPerSecond Number `json:"min_ess_per_second"`

	RhatMax    Number `json:"rhat_max"`
	ESSBulkMin Number `json:"ess_bulk_min"`
	ESSTailMin Number `json:"ess_tail_min"`

	// Mean, SD and MCSE pool the chains, and follow the order of the data's rows.
	Mean []Number `json:"mean"`
	SD   []Number `json:"sd"`
	MCSE []Number `json:"mcse"`

	// Theta is there when θ is learnt.
	Theta []ThetaResult `json:"theta,omitempty"`
	// Statistics has each that the sampler declares. In JSON each is a field of the result, under its name.
	Statistics map[string]Number `json:"-"`

	// Provisional marks figures from a subset of the components or a recent window.
	Provisional bool `json:"provisional,omitempty"`
	// Notes explain undefined figures and missed targets.
	Notes []string `json:"notes,omitempty"`
}

// MarshalJSON implements json.Marshaler.
func (r SamplerResult) MarshalJSON() ([]byte, error) {
	type fixedFields SamplerResult
	return plan.JoinObjects(fixedFields(r), r.Statistics)
}

// Score is a chain's minimum ESS over x and θ for each unit of its cost, averaged over the chains, with a 95% interval.
type Score struct {
	Value Number `json:"value"`
	Low   Number `json:"low"`
	High  Number `json:"high"`
}

// UndefinedScore is that of a sampler with no ESS.
func UndefinedScore() Score { return Score{Undefined(), Undefined(), Undefined()} }

// Work is a chain's sampler.Work, burn-in included, averaged over the chains.
type Work struct {
	Products       Number `json:"products"`
	Factorisations Number `json:"factorisations"`
	Evaluations    Number `json:"evaluations"`
}

// ThetaResult describes one element of a field's θ. Fields count from 1.
type ThetaResult struct {
	Symbol string `json:"-"`
	Name   string `json:"name"`
	Field  int    `json:"field"`
	// Input names the input of a lengthscale, where each has its own.
	Input string `json:"input,omitempty"`
	Mean  Number `json:"mean"`
	SD    Number `json:"sd"`
	ESS   Number `json:"ess"`
	// These are across the chains.
	Rhat    Number `json:"rhat"`
	ESSBulk Number `json:"ess_bulk"`
	ESSTail Number `json:"ess_tail"`
	// Reason says why there is no ESS.
	Reason string `json:"reason,omitempty"`
}
