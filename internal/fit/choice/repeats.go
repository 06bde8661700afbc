package choice

import (
	"hash/fnv"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/linalg"
)

// withoutRepeats leaves out rows that repeat another whole, where chance does not explain that. They would be taken as
// proof that there is no noise.
func (s *search) withoutRepeats(rows []int) (distinct []int) {
	type whole struct {
		inputs   uint64
		response float64
	}
	d := s.data
	seen, atInputs, ofResponse := map[whole]bool{}, map[uint64]float64{}, map[float64]float64{}
	for _, i := range rows {
		s.budget.Yield.Every(256, i)
		digest := fnv.New64a()
		digest.Write(linalg.Bytes(d.Scaled.Row(i)))
		if row := (whole{digest.Sum64(), d.Y[i]}); !seen[row] {
			seen[row], distinct = true, append(distinct, i)
			atInputs[row.inputs]++
			ofResponse[row.response]++
		}
	}
	// Where other rows share their inputs and differ, or responses are coarse, repeats are to be expected.
	repeats, replicates := len(rows)-len(distinct), len(distinct)-len(atInputs)
	if repeats == 0 || replicates > repeats || len(ofResponse) < min(len(distinct)/4, 20) {
		return rows
	}
	s.say("%s another in every column. The model was chosen without the repeats, which would pass for proof that there is no noise. "+
		"The posterior still counts each, so remove them if they are copies.", english.Plural(repeats, "row repeats", "rows repeat"))
	return distinct
}
