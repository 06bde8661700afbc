package intake

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
)

const (
	mostLevels = 50
	// mostCells bounds rows × inputs once text has become indicators.
	mostCells = 30_000_000
)

// withUnit matches "12.5 kg" and "CHF 12.50".
var withUnit = regexp.MustCompile(`^(-?\d[\d.,]* ?[^\d\s.,-]\D{0,9}|[A-Z]{3} -?\d[\d.,']*)$`)

// chooseInputs takes the columns that have other roles, the response first. A list of points has none.
func (b *builder) chooseInputs(others ...*table.Column) (inputs []*table.Column, err error) {
	for _, name := range b.recipe.Inputs {
		c, err := b.find("inputs", name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(others, c) || slices.Contains(inputs, c) {
			return nil, fmt.Errorf("inputs: the column %.60q is used twice", c.Name)
		}
		inputs = append(inputs, c)
	}
	for _, c := range b.table.Columns {
		if b.recipe.Inputs != nil || b.recipe.Covariance != nil || slices.Contains(others, c) || slices.Contains(b.scriptColumns, c) {
			continue
		}
		switch identifies := len(c.Levels) == len(c.Cells) && len(c.Cells) > 5; {
		case c.RowNames:
			b.note("The first column holds row names, and is not an input.")
		case c.Kind == table.Empty:
			b.note("%s, and is not an input.", whyEmpty(c))
		case c.Marginal:
			b.note("%.60q lies beside the table and has few cells, so it was taken for remarks, and is not an input.", c.Name)
		case isRemarks(c) && !isSparse(c):
			b.note("%.60q was taken for remarks by its name, and is not an input. To use it, make it an input (--inputs).", c.Name)
		case (identifies || len(c.Levels) > mostLevels) && withUnit.MatchString(c.Levels[0]) && withUnit.MatchString(c.Levels[len(c.Levels)-1]):
			b.note("%.60q is text such as %.40q, and is not an input. To use its numbers, take their unit out of the cells.", c.Name, c.Levels[0])
		case identifies || len(c.Levels) > mostLevels || strings.EqualFold(c.Name, "id"):
			b.note("%.60q looks like names or identifiers, and is not an input.", c.Name)
		default:
			inputs = append(inputs, c)
		}
	}
	proposed := b.recipe.Inputs == nil
	if inputs, err = b.withAside(inputs, others); err != nil {
		return nil, err
	} else if proposed && b.recipe.Grid == 0 {
		b.proposeAside(inputs)
		inputs = b.setAsideSparse(inputs, others[0])
	}
	b.recipe.Inputs = table.NamesOf(inputs)
	switch {
	case len(inputs) > len(b.recipe.Aside) || b.recipe.Covariance != nil:
		return inputs, nil
	case proposed || len(inputs) > 0:
		return nil, errors.New("inputs: no column is left to be an input; a table needs one beside the response")
	}
	return nil, errors.New("inputs: no column is chosen as an input; choose at least one (--inputs)")
}

// withAside adds the columns that the user set aside to the inputs, where they are not among them.
func (b *builder) withAside(inputs, others []*table.Column) ([]*table.Column, error) {
	names := b.recipe.Aside
	b.recipe.Aside = nil
	for _, name := range names {
		c, err := b.find("aside", name)
		if err != nil {
			return nil, err
		} else if slices.Contains(others, c) || b.isAside(c) {
			return nil, fmt.Errorf("aside: the column %.60q is used twice", c.Name)
		}
		b.recipe.Aside = append(b.recipe.Aside, c.Name)
		if !slices.Contains(inputs, c) {
			inputs = append(inputs, c)
		}
	}
	return inputs, nil
}

func (b *builder) setInputs(columns []*table.Column, fitted, predicted []int) (err error) {
	for _, c := range columns {
		b.Sources = append(b.Sources, datasets.Source{Name: c.Name, Kind: string(c.Kind), Levels: c.Levels, HundredPercent: c.HundredPercent})
		if b.isAside(c) {
			b.Sources[len(b.Sources)-1].Role = datasets.Aside
		}
		switch c.Kind {
		case table.Text:
			b.note("%.60q is text, and became %d indicator columns: %s.", c.Name, len(c.Levels), phrase.Quoted(c.Levels))
			b.noteSpellings(c)
			b.noteDoubtfulLevels(c)
		case table.Date:
			b.note("%.60q holds dates, which became days since 1970.", c.Name)
		case table.Number:
			b.noteSerialDates(c)
		}
		if len(fitted) > 1 && !slices.ContainsFunc(fitted, func(i int) bool { return c.Values[i] != c.Values[fitted[0]] }) {
			b.note("%.60q is constant, so it has no effect.", c.Name)
		}
	}
	if b.Table.Rows > 0 {
		b.Sources[len(b.Sources)-1].Role = datasets.TableRow
	}
	b.setCoordinates(columns, fitted)
	var nameBytes int
	b.Inputs, nameBytes = measure(b.Sources)
	if b.Inputs > table.MaxColumns || b.Inputs*len(b.table.Rows) > mostCells {
		return fmt.Errorf("inputs: as indicators they make %d columns, past the limit of 2,000 columns or 30 million cells; leave out text with many values", b.Inputs)
	}
	if bytes, most := b.Table.Bytes()+2*linalg.DenseBytes(len(fitted), b.Inputs)+nameBytes, b.mostBytes; most > 0 && bytes > most {
		return account.OverQuota(fmt.Sprintf("as %d inputs, this data set would take %d MiB in memory or more, which passes the quota of %d MiB; use fewer rows or inputs",
			b.Inputs, bytes/account.MiB, most/account.MiB))
	}
	rows, err := encode(b.table, b.Sources, columns, fitted)
	if err == nil {
		b.Standardise = !b.recipe.RawInputs
		b.table.Budget.Take(rows.Raw.Bytes() + 2*nameBytes) // for their scaled copy, and for their names as they are made and kept
		b.SetInputs(rows)
		rows, err = encode(b.table, b.Sources, columns, predicted)
		b.Unobserved.Rows, b.Unobserved.Raw = rows.Rows, rows.Raw
	}
	return err
}

// markup matches what is left of HTML, Markdown and a terminal's colours.
var markup = regexp.MustCompile(`</?[a-z]+[^>]*>|\*\*|\x1b\[[\d;]*m`)

// noteSpellings says which spellings became one category, and points out categories that may still be one, typed in two ways.
func (b *builder) noteSpellings(c *table.Column) {
	if c.Respelt != "" {
		b.note("%s", c.Respelt)
	}
	seen := map[string]string{}
	for _, level := range c.Levels {
		key := strings.Trim(table.Fold(markup.ReplaceAllString(level, "")), ". ")
		if other, found := seen[key]; found {
			b.note("In %.60q, %.40q and %.40q look alike, and were kept as two categories.", c.Name, other, level)
			return
		}
		seen[key] = level
	}
}

// noteDoubtfulLevels points out a category that may stand for a missing value.
func (b *builder) noteDoubtfulLevels(c *table.Column) {
	for _, level := range c.Levels {
		if slices.Contains([]string{"-", "--", "–", "—", "..", "...", "missing", "unknown", "nil", "nd", "n.d."}, strings.ToLower(level)) || level == "None" {
			b.note("In %.60q, %q was kept as a category; if it means that the value is missing, empty those cells.", c.Name, level)
		}
	}
}

// noteSerialDates points out dates that have lost their format, and are a spreadsheet's count of days.
func (b *builder) noteSerialDates(c *table.Column) {
	const serialOf1954, serialOf2064 = 20_000, 60_000
	if phrase.NameHas(c.Name, "date day datum month week period") && !slices.ContainsFunc(c.Values, func(v float64) bool { return v < serialOf1954 || v > serialOf2064 }) {
		b.note("%.60q was read as numbers, which may be a spreadsheet's dates without their format. To use them as dates, format them so.", c.Name)
	}
}
