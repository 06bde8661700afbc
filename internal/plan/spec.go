package plan

import (
	"bytes"
	"cmp"
)

// Spec describes a run. A nil field takes its default.
type Spec struct {
	Dataset  string        `json:"dataset"`
	Model    ModelSpec     `json:"model"`
	Samplers []SamplerSpec `json:"samplers"`
	Chains   *int          `json:"chains,omitempty"`
	BurnIn   *int          `json:"burn_in,omitempty"`
	Draws    *int          `json:"draws,omitempty"`
	Seed     *int64        `json:"seed,omitempty"`
	// Pace caps each chain's iterations a second; 0 is no cap.
	Pace float64 `json:"pace"`
	// EqualSeconds gives every chain this much computing time. A pilot turns it into each sampler's burn-in and draws.
	EqualSeconds *float64 `json:"equal_seconds,omitempty"`
	// Grid merges a point pattern's cells until there are this many along a side.
	Grid *int `json:"grid,omitempty"`
	// Start is one of Starts.
	Start string `json:"start,omitempty"`
	// With either of these, each sampler goes on past its draws until it is reliable and its chains' minimum ESS add
	// up to UntilESS. It stops, at any point, once its chains have used MaxSeconds each.
	UntilESS   *float64 `json:"until_ess,omitempty"`
	MaxSeconds *float64 `json:"max_seconds,omitempty"`
	// MaxDraws makes it go on too, and bounds its draws.
	MaxDraws *int `json:"max_draws,omitempty"`
}

// Where chains begin: where each sampler does by itself, or scattered by draws from the prior.
const (
	StartDefault = "default"
	StartPrior   = "prior"
)

// Starts lists them.
var Starts = []string{StartDefault, StartPrior}

// GoesOn says whether the run decides its own length.
func (s Spec) GoesOn() bool { return s.UntilESS != nil || s.MaxSeconds != nil || s.MaxDraws != nil }

// AsLongAsItIs returns the spec without the fields that make it go on.
func (s Spec) AsLongAsItIs() Spec {
	s.UntilESS, s.MaxSeconds, s.MaxDraws = nil, nil, nil
	return s
}

// Lengths returns the draws that each sampler is to have.
func (s Spec) Lengths() (draws []int) {
	for _, entry := range s.Samplers {
		draws = append(draws, *or(entry.Draws, *or(s.Draws, DefaultDraws)))
	}
	return draws
}

// SamplerSpec is one sampler's entry in a run.
type SamplerSpec struct {
	Name  string `json:"name"`
	Label string `json:"label,omitempty"`
	// Source is the text of the sampler "script".
	Source string `json:"source,omitempty"`
	// Target is the acceptance rate that δ is tuned to; Delta fixes δ instead.
	Target *float64 `json:"target,omitempty"`
	Delta  *float64 `json:"delta,omitempty"`
	BurnIn *int     `json:"burn_in,omitempty"`
	Draws  *int     `json:"draws,omitempty"`
	// Chains is for an outside entry.
	Chains *int `json:"chains,omitempty"`
	// Points are for a sampler that takes a drawn curve.
	Points Points `json:"points,omitempty"`
	// Settings has a float64 or a string for each sampler.Setting that is given. In JSON each is a field of the entry.
	Settings map[string]any `json:"-"`
}

// LabelOrName is what an entry goes by before a spec's labels are filled in.
func (s SamplerSpec) LabelOrName() string { return cmp.Or(s.Label, s.Name) }

// ParseSpec reads a spec from JSON. Its errors name the field at fault.
func ParseSpec(text []byte) (Spec, error) {
	var spec Spec
	err := DecodeStrictly(bytes.TrimPrefix(text, []byte("\ufeff")), &spec)
	return spec, err
}
