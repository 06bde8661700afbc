package judge

// Ranking is a Judgement for programs.
type Ranking struct {
	// Per names the cost, and Unit is that of a score.
	Per     string  `json:"per"`
	Unit    string  `json:"unit"`
	Verdict string  `json:"verdict"`
	Winner  *string `json:"winner"`
	// Provisional is true while any figure may still change. Nobody has a place until then.
	Provisional bool `json:"provisional,omitempty"`
	// Samplers are in the order of the ranking.
	Samplers []Ranked `json:"samplers"`
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Ranked is one sampler's place and score by a Ranking's cost.
type Ranked struct {
	Label    string `json:"label"`
	Place    *int   `json:"place"`
	Score    Score  `json:"score"`
	Reliable bool   `json:"reliable"`
	Agrees   *bool  `json:"agrees"`
	// SelfReported says that the score rests on a cost which an outside entry gave itself.
	SelfReported bool `json:"self_reported"`
}

// Ranking leaves out the figures that do not depend on the cost.
func (j Judgement) Ranking() Ranking {
	r := Ranking{
		Per: j.Cost.Name, Unit: "effective draws " + j.Cost.Per, Verdict: j.Verdict, Provisional: j.Provisional,
		Notes: j.Notes(), Warnings: j.Warnings(),
	}
	if j.Winner != "" {
		r.Winner = &j.Winner
	}
	for _, s := range j.Standings() {
		if j.Provisional {
			s.Place = nil
		}
		r.Samplers = append(r.Samplers, Ranked{s.Label, s.Place, s.Score, s.Reliable, s.Agrees, s.ScoreReported})
	}
	return r
}
