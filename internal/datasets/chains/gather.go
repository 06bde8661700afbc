package chains

import (
	"errors"
	"fmt"
	"slices"

	"gradlab/internal/engine/diag"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// Gathered is what can be compared of the chains in some Snapshots. If the files are complete, its Set is a Reader's.
type Gathered struct {
	// Set is nil while there are no draws. Its chains are cut to the shortest, and Numbers has the number of each
	// among all the files' chains, from 1.
	Set     *Set
	Numbers []int
	// Origins has every chain, with all its paths.
	Origins []trace.Origin
	// Files has one for each Snapshot.
	Files []GatheredFile
}

// GatheredFile is what became of a Snapshot.
type GatheredFile struct {
	// Chains counts them. Arranged has them if the file's layout is not one that its tracks know.
	Chains   int
	Arranged []Chain
	// Fault says why the file, or a chain of it, was left out.
	Fault error
}

// candidate is one chain of a part.
type candidate struct {
	file, chain int
	*part
	sheet *sheet
	// tracked says that the Snapshot's own chains match those of its part.
	tracked bool
}

func (c candidate) length() int { return len(c.variables[0].Chains[c.chain]) }

// Gather takes files with the same variables, whose chains may be of any length.
func Gather(shots []*Snapshot, yield turn.Yield) Gathered {
	g := Gathered{Files: make([]GatheredFile, len(shots))}
	index, all := g.findCandidates(shots, yield)
	complete := !slices.ContainsFunc(shots, func(s *Snapshot) bool { return !s.quiet })
	chosen := slices.Clone(all)
	if len(all) > 0 && (!complete || !all[0].isWeighted()) { // a Reader has its own rule for weights
		chosen = longEnough(all)
	}
	for len(chosen) > 0 {
		var err error
		if g.Set, err = compare(chosen, index, yield); err == nil {
			break
		}
		if twin, ok := errors.AsType[twinError](err); ok {
			g.Files[chosen[twin.chain].file].Fault = err
			chosen = slices.Delete(chosen, twin.chain, twin.chain+1)
		} else {
			g.Files[chosen[0].file].Fault, chosen = err, nil
		}
	}
	g.number(shots, all, chosen)
	return g
}

func (g *Gathered) findCandidates(shots []*Snapshot, yield turn.Yield) (index *sheet, all []candidate) {
	for _, shot := range shots {
		if at := slices.IndexFunc(shot.sheets, (*sheet).isCodaIndex); at >= 0 {
			index = shot.sheets[at]
			shot.sheets, shot.chains = slices.Delete(shot.sheets, at, at+1), nil
		}
	}
	// A file of a few rows may yet take a count for a variable, so the longest says what the variables are.
	var longest candidate
	for file, shot := range shots {
		for _, s := range shot.sheets {
			s.budget.Yield = yield
			p, err := s.partSoFar(index, shot.quiet)
			if err != nil {
				g.Files[file].Fault = fmt.Errorf("%s: %w", s.file, err)
				continue
			}
			tracked := len(shot.sheets) == 1 && shot.matches(p, s)
			for chain := range p.labels {
				all = append(all, candidate{file, chain, p, s, tracked})
			}
			if longest.part == nil || (len(longest.sheet.lines) < diag.MinDraws && len(s.lines) > len(longest.sheet.lines)) {
				longest = all[len(all)-1]
			}
		}
	}
	matched := map[*part]error{}
	return index, slices.DeleteFunc(all, func(c candidate) bool {
		if _, seen := matched[c.part]; !seen {
			matched[c.part] = c.matchVariables(longest.part)
		}
		if err := matched[c.part]; err != nil && len(c.sheet.lines) >= diag.MinDraws {
			g.Files[c.file].Fault = fmt.Errorf("%s: %w", c.sheet.file, err)
		}
		return matched[c.part] != nil
	})
}

func (s *sheet) partSoFar(index *sheet, quiet bool) (*part, error) {
	if index != nil {
		return s.codaChain(index)
	}
	return s.findChainsSoFar(quiet)
}

// matches says whether the tracks found the chains that the part has, with their rows in the same order.
func (shot *Snapshot) matches(p *part, s *sheet) bool {
	begun := slices.DeleteFunc(slices.Clone(shot.chains), func(c Chain) bool { return c.kept() == 0 })
	if p.isWeighted() || len(begun) != len(p.labels) {
		return false
	}
	lines := s.lines
	for c, draws := range p.variables[0].Chains {
		if len(draws) != begun[c].kept() || len(draws) > len(lines) || !slices.IsSorted(lines[:len(draws)]) {
			return false
		}
		lines = lines[len(draws):]
	}
	return true
}

// kept counts the draws that are in memory.
func (c Chain) kept() int { return c.WarmUp + c.Draws - max(c.WarmUp, c.First) }

// longEnough returns as many chains as can be cut to one length without losing more than half of the draws that the
// best choice would keep. So a chain that starts late joins the others once it is no great loss to them.
func longEnough(all []candidate) []candidate {
	var lengths []int
	for _, c := range all {
		lengths = append(lengths, c.length())
	}
	slices.Sort(lengths)
	keeps, best := func(i int) int { return lengths[i] * (len(lengths) - i) }, 0
	for i := range lengths {
		best = max(best, keeps(i))
	}
	fewest, i := min(diag.MinDraws, lengths[len(lengths)-1]), 0
	for i+1 < len(lengths) && (2*keeps(i) < best || lengths[i] < fewest) {
		i++
	}
	return slices.DeleteFunc(slices.Clone(all), func(c candidate) bool { return c.length() < lengths[i] })
}

// compare puts the chains in one Set, as a Reader would if they ended where the shortest does.
func compare(chosen []candidate, index *sheet, yield turn.Yield) (*Set, error) {
	shortest := slices.MinFunc(chosen, func(a, b candidate) int { return a.length() - b.length() })
	var parts []*part
	var sheets []*sheet
	for i, c := range chosen {
		if i == 0 || c.part != chosen[i-1].part {
			parts, sheets = append(parts, &part{file: c.part.file, basis: c.basis, hasChainColumn: c.hasChainColumn}), append(sheets, c.sheet)
		}
		p := parts[len(parts)-1]
		if p.variables == nil {
			p.variables = make([]Variable, len(c.variables))
		}
		for v, variable := range c.variables {
			draws := variable.Chains[c.chain]
			if !c.isWeighted() {
				draws = draws[:min(len(draws), len(shortest.variables[v].Chains[shortest.chain]))]
			}
			p.variables[v] = Variable{variable.Name, append(p.variables[v].Chains, draws)}
		}
		p.labels, p.origins = append(p.labels, c.labels[c.chain]), append(p.origins, c.origins[c.chain])
		if c.isWeighted() {
			p.weights = append(p.weights, c.weights[c.chain])
		}
	}
	reader := Reader{Budget: turn.Budget{Yield: yield}}
	return reader.combine(parts, sheets, index != nil)
}
