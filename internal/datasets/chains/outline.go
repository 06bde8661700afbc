package chains

import (
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/diag"
)

// Outline is what a Growing file seems to hold, by which it is told from the other files of its folder.
type Outline struct {
	// Variables is nil while there is no header, or if Fault says why the file is not one of draws.
	Variables []string
	Fault     error
	// Model is equal for files with the same variables, and Header for those with the same columns.
	Model, Header uint64
	// Tentative says that there are too few rows to tell a variable from bookkeeping.
	Tentative bool
	// Marked says that its columns are those of some MCMC program.
	Marked               bool
	CodaIndex, CodaChain bool
}

// Outline may lag behind the rows. Review brings it up to date.
func (g *Growing) Outline() Outline {
	switch {
	case errors.Is(g.err, table.ErrNoRows) && !g.settled:
		return Outline{}
	case g.err != nil:
		return Outline{Fault: g.err}
	case g.skipped > max(g.Rows(), diag.MinDraws):
		return Outline{Fault: fmt.Errorf("most of its lines are not draws, as %s", g.faults[0])}
	}
	return g.outline
}

// Review makes the Outline anew, at a cost that grows with the file.
func (g *Growing) Review() {
	g.outlined, g.outline = g.Rows(), Outline{}
	for _, s := range g.sheets() {
		if len(s.lines) > 0 && s.isCodaIndex() {
			g.outline.CodaIndex = true
		} else if g.outline.Header == 0 {
			g.outline.describe(s.share(), g.Quiet)
		}
	}
	if g.sheet != nil && g.forgotten == 0 {
		g.chooseKeys()
	}
}

func (o *Outline) describe(s *sheet, quiet bool) {
	o.Header, o.Tentative, o.CodaChain = hashOf(s.header), len(s.lines) < diag.MinDraws, s.isCodaChain()
	method := strings.ToLower(s.sections[0].settings["method"])
	if method == "sample" {
		method = ""
	}
	o.Marked = (LooksLikeDraws(s.header) || s.firstNamed("minuslogpost") != nil) && method == ""
	if len(s.lines) == 0 {
		for _, c := range s.columns {
			if !c.bookkeeping && c.name != "" {
				o.Variables = append(o.Variables, c.name)
			}
		}
	} else if p, err := s.findChainsSoFar(quiet); err != nil {
		o.Fault = err
	} else {
		for _, v := range p.variables {
			o.Variables = append(o.Variables, v.Name)
		}
	}
	o.Model = hashOf(append(slices.Clip(o.Variables), method))
}

// hashOf does not depend on the order of the names.
func hashOf(names []string) (sum uint64) {
	for _, name := range names {
		hash := fnv.New64a()
		fmt.Fprint(hash, name)
		sum += hash.Sum64() * (hash.Sum64() >> 29) // the plain sums of like names can coincide
	}
	return sum
}

// checkNotStansOther knows the other tables that CmdStan writes beside its draws.
func checkNotStansOther(header []string) error {
	if slices.Contains(header, "thread_id") && slices.Contains(header, "autodiff_calls") {
		return errors.New("this is Stan's profile")
	}
	// The diagnostic file ends with the parameters, their momenta and their gradients.
	if last, isGradient := strings.CutPrefix(header[len(header)-1], "g_"); isGradient && header[0] == "lp__" {
		parameter, momentum := slices.Index(header, last), slices.Index(header, "p_"+last)
		if count := momentum - parameter; parameter > 0 && len(header)-1-momentum == count && count <= parameter && strings.HasSuffix(header[parameter-count], "__") {
			return errors.New("this is Stan's diagnostic file")
		}
	}
	return nil
}
