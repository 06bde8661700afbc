package judge

import (
	"gradlab/internal/jsonobject"
	"gradlab/internal/num"
)

// SamplerResult has one trace's figures. From Delta to MinESSPerSecond, each is an average over chains.
type SamplerResult struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	// Outside says that another program made the draws. Reported then names the costs that it gave itself.
	Outside  bool     `json:"outside,omitempty"`
	Reported []string `json:"reported,omitzero"`
	// Posterior names the one that is sampled. Samplers with different ones are ranked apart.
	Posterior string `json:"posterior"`
	// Reliable says that the chains have converged, with an ESS large enough to trust, in x and in θ, and that nothing
	// contradicts them. Warning says why not.
	Reliable bool   `json:"reliable"`
	Warning  string `json:"warning,omitempty"`
	// Agrees says whether its means and sds agree with the closed form or, lacking one, with those of every reliable
	// rival. It is nil if they were not compared, or if it is not known which side is wrong. An outside entry is held to the
	// reference instead, and AgreesMessage says what that showed.
	Agrees        *bool  `json:"agrees"`
	AgreesMessage string `json:"agrees_message,omitempty"`
	// Exact is true if the check of its steps found no fault, and false if it showed them wrong. It is nil if the check
	// could not tell, or is not over. ExactMessage is what the check said of a script.
	Exact        *bool  `json:"exact"`
	ExactMessage string `json:"exact_message,omitempty"`
	// Error says why a script could not go on. It begins "line N: ".
	Error string `json:"error,omitempty"`
	Score Score  `json:"score"`
	// Place is that of the sampler above, unless one in that place is shown to beat it; it is then the sampler's position,
	// as in 1, 1, 3. Only a reliable one has a place.
	Place *int `json:"place"`
	Work  Work `json:"work"`

	BurnIn int `json:"burn_in"`
	// Iterations and Draws count what every chain has done.
	Iterations int `json:"iterations"`
	Draws      int `json:"draws"`

	Delta      num.Float `json:"delta"`
	Acceptance num.Float `json:"acceptance"`
	// Evaluations is the number of likelihood evaluations an iteration.
	Evaluations num.Float `json:"evaluations"`
	Seconds     num.Float `json:"seconds"`
	// Geyer's ESS within a chain, over the components of x.
	ESSMin          num.Float `json:"ess_min"`
	ESSMedian       num.Float `json:"ess_median"`
	ESSMax          num.Float `json:"ess_max"`
	MinESSPerSecond num.Float `json:"min_ess_per_second"`

	RhatMax    num.Float `json:"rhat_max"`
	ESSBulkMin num.Float `json:"ess_bulk_min"`
	ESSTailMin num.Float `json:"ess_tail_min"`

	// Mean, SD and MCSE pool the chains, and follow the order of the data's rows.
	Mean []num.Float `json:"mean"`
	SD   []num.Float `json:"sd"`
	MCSE []num.Float `json:"mcse"`

	// Theta is there when θ is learnt.
	Theta []ThetaResult `json:"theta,omitempty"`
	// Statistics has each that the sampler declares. In JSON each is a field of the result, under its name.
	Statistics map[string]num.Float `json:"-"`

	// Provisional marks figures from a subset of the components or a recent window.
	Provisional bool `json:"provisional,omitempty"`
	// Notes explain undefined figures and missed targets.
	Notes []string `json:"notes,omitempty"`
}

// MarshalJSON implements json.Marshaler.
func (r SamplerResult) MarshalJSON() ([]byte, error) {
	type fixedFields SamplerResult
	return jsonobject.Join(fixedFields(r), r.Statistics)
}

// Score is a chain's minimum ESS over x and θ for each unit of its cost, averaged over the chains, with a 95% interval.
type Score struct {
	Value num.Float `json:"value"`
	Low   num.Float `json:"low"`
	High  num.Float `json:"high"`
}

// UndefinedScore is that of a sampler with no ESS.
func UndefinedScore() Score { return Score{num.Undefined(), num.Undefined(), num.Undefined()} }

// Work is what a chain has computed, burn-in included, averaged over the chains.
type Work struct {
	Products       num.Float `json:"products"`
	Factorisations num.Float `json:"factorisations"`
	Evaluations    num.Float `json:"evaluations"`
	// Gradients is the same count as Evaluations: see the cost of that name.
	Gradients num.Float `json:"gradients"`
}

// ThetaResult describes one element of a field's θ. Fields count from 1.
type ThetaResult struct {
	Symbol string `json:"-"`
	Name   string `json:"name"`
	Field  int    `json:"field"`
	// Input names the input of a lengthscale, where each has its own.
	Input string    `json:"input,omitempty"`
	Mean  num.Float `json:"mean"`
	SD    num.Float `json:"sd"`
	ESS   num.Float `json:"ess"`
	// These are across the chains.
	Rhat    num.Float `json:"rhat"`
	ESSBulk num.Float `json:"ess_bulk"`
	ESSTail num.Float `json:"ess_tail"`
	// Setting is the model's field that the element stands for, such as lengthscale. Median, Lower and Upper are its
	// median and its central 95% interval, in the units that the field takes.
	Setting string    `json:"setting"`
	Median  num.Float `json:"median"`
	Lower   num.Float `json:"lower"`
	Upper   num.Float `json:"upper"`
	// Reason says why there is no ESS.
	Reason string `json:"reason,omitempty"`
}
