package intake

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
)

// identifierName matches a name's words with spaces between them.
var identifierName = regexp.MustCompile(`(^| )(id|uid|identifier)( |$)|` +
	`^(index|row|no|nr|obs|observation|case|subject|patient|participant|customer|user|record|sample|serial|unnamed)( ?(id|no|nr|num|number))?$`)

func isNamedAsIdentifier(c *table.Column) bool {
	return identifierName.MatchString(strings.Join(phrase.WordsOf(c.Name), " "))
}

// looksLikeIdentifier says whether a column is named like an identifier, and holds a whole number of its own for nearly each row.
func looksLikeIdentifier(c *table.Column) bool {
	if c.Kind != table.Number || c.Fault != nil || len(c.Values) <= 5 || !isNamedAsIdentifier(c) {
		return false
	}
	known := slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN)
	slices.Sort(known)
	return !slices.ContainsFunc(known, func(v float64) bool { return v != math.Floor(v) }) && 10*len(slices.Compact(known)) >= 9*len(known)
}

// proposeAside keeps identifiers out of the model, as long as an input is left. Sorted ones would give the response away.
func (b *builder) proposeAside(inputs []*table.Column) {
	identifiers := slices.DeleteFunc(slices.Clone(inputs), func(c *table.Column) bool { return b.isAside(c) || !looksLikeIdentifier(c) })
	if len(identifiers)+len(b.recipe.Aside) >= len(inputs) {
		return
	}
	for _, c := range identifiers {
		b.recipe.Aside = append(b.recipe.Aside, c.Name)
		b.note("%.60q looks like an identifier, so it is set aside: files show it, and the model does not use it. Naming it in --inputs overrules that.", c.Name)
	}
}

func (b *builder) isAside(c *table.Column) bool { return slices.Contains(b.recipe.Aside, c.Name) }

// responseNames are those that make a column the response, the surest first.
var responseNames = []string{"y", "response", "target", "outcome", "label", "class"}

// proposeResponse takes a column that is named as one, or else the last. It passes over remarks, and columns that are mostly empty.
func (b *builder) proposeResponse() {
	var columns []*table.Column
	for _, name := range responseNames {
		if c, err := b.table.Find(name); err == nil {
			columns = append(columns, c)
		}
	}
	for _, c := range slices.Backward(b.table.Columns) {
		if !c.Marginal && c.Name != b.recipe.Trials && c.Name != b.recipe.Exposure && !slices.Contains(b.scriptColumns, c) {
			columns = append(columns, c)
		}
	}
	columns = append(columns, b.table.Columns[0])
	// Beside a single other column, numbers can be nothing but the response.
	at := max(0, slices.IndexFunc(columns, func(c *table.Column) bool {
		return (!isSparse(c) && !isRemarks(c)) || (len(b.table.Columns) == 2 && c.Kind == table.Number)
	}))
	b.recipe.Response = columns[at].Name
	b.note("The response is %.60q.", b.recipe.Response)
	if at > 0 {
		b.note("%.60q was passed over for that; if it is the response, choose it (--response).", columns[0].Name)
	}
}
