package watch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// The states of a chain.
const (
	WarmingUp = "warming up"
	Sampling  = "sampling"
	Silent    = "silent"
	Finished  = "finished"
)

// Chain is one's progress.
type Chain struct {
	Number int    `json:"number"`
	File   string `json:"file"`
	Label  string `json:"label,omitempty"`
	State  string `json:"state"`
	// WarmUp counts what has been saved of it. What is planned is 0 unless the file tells.
	WarmUp        int       `json:"warm_up"`
	Draws         int       `json:"draws"`
	PlannedWarmUp int       `json:"planned_warm_up,omitempty"`
	PlannedDraws  int       `json:"planned_draws,omitempty"`
	Divergences   num.Float `json:"divergences"`
	// Silence is the whole seconds since its file was last written to.
	Silence int `json:"silent_seconds"`
	// Compared says that it is in the figures.
	Compared bool `json:"compared"`
}

// LeftOut is a file that has no chain on show.
type LeftOut struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
}

// State is all that is known at one moment, but for the variables.
type State struct {
	Sentence string   `json:"sentence"`
	Warnings []string `json:"warnings"`
	Details  []string `json:"details"`
	Notes    []string `json:"notes"`
	// Draws counts those of each compared chain that the figures rest on. CaughtUp says that they were made from all
	// that the files hold, and Ended that no more is expected either.
	Draws    int       `json:"draws"`
	CaughtUp bool      `json:"caught_up"`
	Ended    bool      `json:"ended"`
	Chains   []Chain   `json:"chains"`
	LeftOut  []LeftOut `json:"left_out"`

	worst judge.Concern
}

// Report is a State with its variables, the worst first.
type Report struct {
	State
	Variables []judge.Diagnosis `json:"variables"`
}

// Report has the variables whose names hold some text, or as many of them as the limit, if that is not negative.
func (w *Watcher) Report(find string, limit int) Report {
	w.mu.Lock()
	state, f := w.state(), w.current()
	w.mu.Unlock()
	variables := f.find(find)
	if limit >= 0 {
		variables = variables[:min(len(variables), limit)]
	}
	return Report{state, variables}
}

// find pays no heed to letter case, nor to whether an index is written theta[1,2] or, as Stan does, theta.1.2. A name that
// is the text itself comes first.
func (f *figures) find(text string) []judge.Diagnosis {
	plain := strings.NewReplacer("[", ".", ",", ".", "]", "", " ", "")
	text = plain.Replace(strings.ToLower(text))
	found := []judge.Diagnosis{}
	for _, v := range f.order {
		if text == "" {
			found = append(found, f.diagnoses[v])
		} else if name := plain.Replace(strings.ToLower(f.diagnoses[v].Variable)); name == text {
			found = slices.Insert(found, 0, f.diagnoses[v])
		} else if strings.Contains(name, text) {
			found = append(found, f.diagnoses[v])
		}
	}
	return found
}

// shownChain is a chain of one of the members.
type shownChain struct {
	chains.Chain
	of       *file
	compared bool
}

// chains are the members' own, unless the last figures found another layout.
func (w *Watcher) chains() (all []shownChain) {
	f := w.current()
	for _, member := range w.members {
		own, before, known := member.draws.Chains(), 0, 0
		if at := slices.IndexFunc(f.sources, func(s source) bool { return s.file == member }); at >= 0 {
			for _, earlier := range f.Files[:at] {
				before += earlier.Chains
			}
			if known = f.Files[at].Chains; f.Files[at].Arranged != nil || member.draws.Outline().CodaIndex {
				own = f.Files[at].Arranged
			}
		}
		for i, c := range own {
			_, compared := slices.BinarySearch(f.Numbers, before+i+1)
			all = append(all, shownChain{c, member, compared && i < known})
		}
	}
	return all
}

func (w *Watcher) state() State {
	f := w.current()
	s := State{CaughtUp: f.version == w.version && !w.behind, Chains: []Chain{}, LeftOut: []LeftOut{}, worst: judge.NoConcern}
	// A chain that stops short of its plan has not ended, since it may only be slow.
	s.Ended = s.CaughtUp && len(w.members) > 0
	for i, c := range w.chains() {
		chain := w.describe(c, i+1)
		s.Chains = append(s.Chains, chain)
		s.Ended = s.Ended && (chain.State == Finished || (chain.State == Silent && c.PlannedDraws == 0))
	}
	compared, draws := f.size()
	if s.Draws = draws; f.Set != nil {
		r := f.reading.SoFar(compared, len(s.Chains), draws, s.Ended)
		s.Sentence, s.Warnings, s.Details, s.Notes, s.worst = r.Headline, r.Warnings, r.Details, slices.Clone(f.Set.Notes), r.Worst
		if slices.ContainsFunc(s.Chains, func(c Chain) bool { return c.Draws != draws || !c.Compared }) {
			// The Set's own count is of what was compared, and not of what was found.
			s.Notes[0] = fmt.Sprintf("Found %s, and compared %s of %d of them.", phrase.Counted(len(s.Chains), "chain"), phrase.Counted(draws, "draw"), compared)
		}
	} else {
		s.Sentence, s.Ended = w.awaited(s.Chains, s.CaughtUp), false
	}
	if s.Warnings == nil { // these hold even while it is too early for a reading
		s.Warnings = f.doubts
	}
	s.Warnings = slices.Concat(s.Warnings, w.leftOut(&s), w.limitsReached())
	for _, list := range []*[]string{&s.Warnings, &s.Details, &s.Notes} {
		*list = append([]string{}, *list...) // a script finds a list, and never null
	}
	return s
}

func (w *Watcher) describe(c shownChain, number int) Chain {
	const leastSilence = 10 * time.Second
	silence := w.now().Sub(c.of.wrote)
	chain := Chain{
		Number: number, File: c.File, Label: c.Label, State: Sampling, WarmUp: c.WarmUp, Draws: c.Draws, PlannedWarmUp: c.PlannedWarmUp,
		PlannedDraws: c.PlannedDraws, Divergences: num.Undefined(), Silence: int(silence.Seconds()), Compared: c.compared,
	}
	if c.Divergences >= 0 {
		chain.Divergences = num.Float(c.Divergences)
	}
	switch {
	case c.Finished:
		chain.State = Finished
	case c.WarmingUp && c.PlannedWarmUp == 0: // Stan writes nothing meanwhile
		chain.State = WarmingUp
	case silence >= max(leastSilence, c.of.patience()):
		chain.State = Silent
	case c.WarmingUp:
		chain.State = WarmingUp
	}
	return chain
}

// awaited is the sentence while there are no figures.
func (w *Watcher) awaited(all []Chain, caughtUp bool) string {
	switch {
	case len(w.members) == 0:
		return "Waiting for a file of draws."
	case slices.ContainsFunc(all, func(c Chain) bool { return c.Draws > 0 }) && caughtUp:
		return "These draws cannot be checked as they stand."
	case slices.ContainsFunc(all, func(c Chain) bool { return c.Draws > 0 }):
		return "Working out the first figures."
	case slices.ContainsFunc(all, func(c Chain) bool { return c.State == WarmingUp }):
		return "Warm-up is under way, so there is nothing to judge yet."
	}
	return "Waiting for the first draws."
}

// leftOut lists the files that are not members. It warns of those that the user may well have meant.
func (w *Watcher) leftOut(s *State) (warnings []string) {
	const mostWarnings = 4
	for _, f := range w.files {
		if slices.Contains(w.members, f) {
			continue
		}
		o, reason := f.draws.Outline(), "it has no draws yet"
		meant := o.Marked || f.fault != nil || (o.Fault != nil && len(w.members) == 0 && slices.Contains(w.paths, f.path))
		if fault := cmp.Or(f.fault, o.Fault); fault != nil {
			reason = fault.Error()
		} else if o.CodaIndex {
			reason = "this is a CODA index, and its chain files have not come"
		} else if o.Variables != nil && len(w.members) > 0 {
			reason, meant = "it is of another model than "+w.members[0].path, meant || !w.members[0].draws.Outline().Marked
		}
		s.LeftOut = append(s.LeftOut, LeftOut{f.path, reason})
		if meant && len(warnings) < mostWarnings {
			warnings = append(warnings, fmt.Sprintf("Left out %s: %s.", f.path, reason))
		}
	}
	return warnings
}

func (w *Watcher) limitsReached() (warnings []string) {
	if w.unlisted > 0 {
		warnings = append(warnings, fmt.Sprintf("Only the first %d files are followed, and not the other %s.", mostFiles, num.Count(w.unlisted)))
	}
	forgotten := 0
	for _, f := range w.members {
		forgotten += f.draws.Forgotten()
	}
	if forgotten > 0 {
		warnings = append(warnings, fmt.Sprintf("The draws passed the limit of %s, so the oldest %s are in no plot or figure. Raise --memory to keep them.",
			humanize.IBytes(uint64(w.memory)), phrase.Counted(forgotten, "row")))
	}
	return warnings
}
