package templates

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"gradlab/internal/phrase"
	"gradlab/internal/teach/paper"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/viz"
)

// PaperCard is one of the paper's figures. Table is the one that it is made with, or empty if each data set has its own.
type PaperCard struct{ Name, Table, Title, Help string }

const thetaBoxesHelp = "All four schemes aim at one posterior. Boxes span the middle half of the draws, and whiskers 95%: a narrow or displaced box has not explored it."

// PaperCards lists the paper's figures.
var PaperCards = []PaperCard{
	{"trace", "", "The trace of f(x)", "How soon each sampler reaches the posterior, and how well it moves there. Burn-in is shaded."},
	{"acf", "", "Autocorrelation by computing time", "Averaged over the repeats. The curve furthest to the left forgets its past in the least time."},
	{"sweep", "sweep", "ESS of x₁ against acceptance", "Targets from 0.1 to 0.9, averaged over the three regressions. The top of a curve is that sampler's best target."},
	{"theta-lengthscale", "theta", "log ℓ² on pima", "ℓ is the kernel's lengthscale: how far apart two patients can be and still have similar risks. " + thetaBoxesHelp},
	{"theta-variance", "theta", "log σ²ₓ on pima", "σ²ₓ is the prior's variance: how far the log-odds may stray from zero. " + thetaBoxesHelp},
	{"theta-pima", "theta", "f(x) while learning θ on pima", "The log-likelihood of each scheme. A thick, level band has mixed; one that drifts is being held back by a θ that creeps. Burn-in is shaded."},
	{"theta-mnist", "mnist", "f(x) while learning θ on the digits", "Each scheme had the same computing time, so the cheaper ones made more iterations. Higher is better."},
}

// PaperDataset chooses the data set of the first two figures.
func PaperDataset() viz.Control {
	return viz.Control{Name: "dataset", Label: "Data set", Kind: viz.Choice, Options: printed.Datasets(), Default: "regression-0.01"}
}

var paperScales = map[paper.Scale]struct{ about, takes string }{
	paper.Quick: {"Two repeats, and short runs for θ. Run all leaves out cox-64.", "about two minutes"},
	paper.Full:  {"The paper's ten repeats, and its lengths.", "about 20 minutes"},
}

// PaperView is the paper's page for one reader. Its tables, figures and downloads are all of one scale.
type PaperView struct {
	paper.Status
	Scale paper.Scale
	Role  Role
	// Lacking says what each table needs that cannot be run.
	Lacking map[string]string
}

// Runnable lists the tables that running all of a scale makes.
func (v PaperView) Runnable(scale paper.Scale) []string {
	return slices.DeleteFunc(scale.TableNames(), func(name string) bool { return v.Lacking[name] != "" })
}

// missing lists those of them that are neither kept nor in the queue.
func (v PaperView) missing(scale paper.Scale) []string {
	return slices.DeleteFunc(v.Runnable(scale), func(name string) bool {
		key := paper.Key{Scale: scale, Table: name}
		return v.Tables[key].Kept || slices.Contains(v.Queue, key)
	})
}

func (v PaperView) key(name string) paper.Key { return paper.Key{Scale: v.Scale, Table: name} }

// keptElsewhere lists the other scales at which a table is kept.
func (v PaperView) keptElsewhere(name string) []paper.Scale {
	return slices.DeleteFunc(slices.Clone(paper.Scales), func(scale paper.Scale) bool {
		return scale == v.Scale || !v.Tables[paper.Key{Scale: scale, Table: name}].Kept
	})
}

// state is a table's in a word, or nothing for one that is not run.
func (v PaperView) state(name string) string {
	switch table, place := v.Tables[v.key(name)], slices.Index(v.Queue, v.key(name)); {
	case place == 0:
		return "running"
	case place > 0:
		return "waiting"
	case table.Failure != nil:
		return "failed"
	case table.Unreadable != nil:
		return "unreadable"
	case table.Unsaved != nil:
		return "not saved"
	case table.Kept:
		return "kept"
	}
	return ""
}

// troubles explains what has gone wrong with a table.
func (v PaperView) troubles(name string) (sentences []string) {
	table := v.Tables[v.key(name)]
	if table.Failure != nil {
		sentences = append(sentences, "Its last run failed. "+Sentence(table.Failure.Error()))
	}
	if table.Unreadable != nil {
		sentences = append(sentences, "The kept table cannot be read. "+Sentence(table.Unreadable.Error())+" A new run replaces it.")
	}
	if table.Unsaved != nil {
		sentences = append(sentences, "This table is not saved, so download it before a restart. It will be saved as soon as it can be. "+Sentence(table.Unsaved.Error()))
	}
	return sentences
}

// progressInWords is for a queue that is not empty.
func (v PaperView) progressInWords() string {
	first := v.Queue[0]
	words := fmt.Sprintf("Running %s, at the %s scale.", cmp.Or(v.Running, first.Table), first.Scale)
	if waiting := len(v.Queue) - 1; waiting > 0 {
		words += " Then " + phrase.Counted(waiting, "more table") + "."
	}
	switch {
	case v.Left >= 90*time.Second:
		words += fmt.Sprintf(" About %.0f minutes left.", v.Left.Minutes())
	case v.Left >= 2*time.Second:
		words += fmt.Sprintf(" About %.0f seconds left.", v.Left.Seconds())
	}
	return words
}

// Slots are the parts of the page that change. Each table and each button is apart from the progress, which changes
// every second, so that it keeps its focus and its scrolling.
func (v PaperView) Slots() map[string]templ.Component {
	slots := map[string]templ.Component{"progress": paperProgress(v), "stop": paperStop(v), "contents": paperContents(v)}
	for _, scale := range paper.Scales {
		slots["scale-"+string(scale)] = paperScale(v, scale)
	}
	for _, name := range paper.TableNames() {
		slots["table-"+name] = paperTable(v, name)
	}
	return slots
}

// Figure is a card's, from the kept table that it was made with. Its note says which that is.
func (v PaperView) Figure(card PaperCard, query url.Values) paper.Figure {
	name, table := card.Name, card.Table
	if table == "" {
		table = PaperDataset().Value(query)
		name += "-" + table
	}
	report := v.Kept(v.Scale, table)
	title := report.Sheet(table).Title
	for _, figure := range report.Figures {
		if figure.Name == name {
			figure.Title += fmt.Sprintf(" · %s scale", v.Scale)
			figure.Note = strings.TrimSpace(fmt.Sprintf("%s From “%s”, at the %s scale.", figure.Note, title, v.Scale))
			return figure
		}
	}
	reason := fmt.Sprintf("This is drawn once “%s” has been run at the %s scale.", title, v.Scale)
	return paper.Figure{Name: name, Title: card.Title, Figure: viz.Figure{Empty: reason, Alt: reason}}
}
