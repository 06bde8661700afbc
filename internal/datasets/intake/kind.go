package intake

import (
	"maps"
	"slices"

	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

var kindNames = map[model.ResponseKind]string{
	model.Measurements: "measurements", model.TwoClasses: "two classes", model.Counts: "counts", model.ManyClasses: "classes", model.Successes: "successes",
}

// proposeLikelihood names the plainest that suits the response and what the user has set.
func (b *builder) proposeLikelihood(c *table.Column, labels []*label) string {
	asked := b.recipe.Model
	if given := slices.Collect(maps.Keys(asked.Parameters)); given != nil {
		if taker := model.PreferredFamily(func(f model.Family) bool { return f.TakesAll(given) }); taker.Name != "" {
			return taker.Name
		}
	}
	switch {
	case b.recipe.Trials != "":
		return proposedFor(model.Successes)
	case b.recipe.Exposure != "":
		return proposedFor(model.Counts)
	}
	kind := plainKind(c, labels)
	if kind != model.Counts || !mayBeCodes(c.Name, labels) {
		b.note("From its values, the response is read as %s.", kindNames[kind])
		return proposedFor(kind)
	}

	low, high := labels[0].value, labels[len(labels)-1].value
	switch {
	case asked.ByHand() || asked.PriorMean != nil:
		b.note("The response, from %g to %g, may be classes or ratings. It is read as counts, so that your settings are on the log scale; "+
			"--likelihood softmax or gaussian overrules that.", low, high)
		return proposedFor(model.Counts)
	case isLongScale(c.Name, labels):
		b.note("The response, from %g to %g, looks like a rating, and is read as measurements. --likelihood softmax reads it as classes, and poisson as counts.", low, high)
		return proposedFor(model.Measurements)
	}
	b.note("The response, from %g to %g, may be classes, ratings or counts. It is read as classes, which assumes least. "+
		"--likelihood gaussian reads it as a scale, and poisson as counts.", low, high)
	return proposedFor(model.ManyClasses)
}

// plainKind takes whole numbers for counts only when they come down to 0 or 1: prices and ages do not.
func plainKind(c *table.Column, labels []*label) model.ResponseKind {
	whole := !slices.ContainsFunc(labels, func(l *label) bool { return !isCount(l.value) })
	switch {
	case c.Kind == table.Text && len(labels) > 2:
		return model.ManyClasses
	case c.Kind == table.Text, len(labels) == 2 && slices.Contains([]string{"0 1", "-1 1", "1 2"}, labels[0].key+" "+labels[1].key):
		return model.TwoClasses
	case c.Kind == table.Number && whole && len(labels) > 1 && labels[0].value <= 1:
		return model.Counts
	}
	return model.Measurements
}

const (
	countWords  = "count counts n num number cases events visits deaths claims"
	classWords  = "class label category type group species cluster digit"
	ratingWords = "stars star rating grade score likert satisfaction"
)

// mayBeCodes says whether a few small whole numbers are unlike counts. Counts have zeros, and thin out towards their largest.
func mayBeCodes(name string, labels []*label) bool {
	const highestCode, missedBeyondChance = 10, 5
	top, below, rows := labels[len(labels)-1], labels[len(labels)-2], 0
	for _, l := range labels {
		rows += l.count
	}
	switch {
	case phrase.NameHas(name, classWords) && len(labels) <= mostClasses && rows >= 2*len(labels):
		return true
	case top.value > highestCode || phrase.NameHas(name, countWords) || rows < 2*len(labels):
		return false
	case top.value <= 2 || labels[0].value == 1 || phrase.NameHas(name, ratingWords):
		return true
	}
	// If these were counts, about this many rows would have had the next value.
	next := float64(top.count) * min(1, float64(top.count)/float64(below.count)) * top.value / (top.value + 1)
	return next > missedBeyondChance
}

// isLongScale is a rating with so many steps that a field for each would waste the rows.
func isLongScale(name string, labels []*label) bool {
	const mostSteps = 7
	return len(labels) > mostSteps && !phrase.NameHas(name, classWords) && (phrase.NameHas(name, ratingWords) || labels[0].value == 1)
}
