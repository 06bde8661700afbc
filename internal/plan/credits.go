package plan

import "slices"

// Credits has a sentence for each kind of sampler that is not from the paper.
func (p *Plan) Credits() (credits []string) {
	for _, e := range p.Entries {
		credit := e.Sampler.Name + " is not from the paper. " + e.Sampler.Credit
		if e.Sampler.Credit != "" && !slices.Contains(credits, credit) {
			credits = append(credits, credit)
		}
	}
	return credits
}
