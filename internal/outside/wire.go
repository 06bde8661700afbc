package outside

import (
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
)

// A batch is posted as JSON, or as bare numbers with its other fields in the query. Both count chains from 1.

// series returns the batch's optional series by their names in a request.
func (b *Batch) series() map[string]*[]float64 {
	return map[string]*[]float64{"divergent": &b.Divergent, "tree_depth": &b.Depths, "log_density": &b.LogDensity}
}

// batchOf reads the fields that are one value each, from their text. It refuses any that are neither those nor others.
func batchOf(fields map[string]string, others ...string) (b Batch, err error) {
	known := append([]string{"chain", "from", "seconds", "gradients", "target"}, others...)
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if !slices.Contains(known, name) {
			return b, Refuse(Wrong, "unknown field %.60q; the fields of a batch are %s", name, strings.Join(known, ", "))
		}
	}
	b.Target = fields["target"]
	if b.Chain, err = whole(fields, "chain", "the chain's number, from 1"); err != nil {
		return b, err
	}
	b.Chain--
	if b.From, err = whole(fields, "from", "the number of the chain's iterations before this batch"); err != nil {
		return b, err
	}
	if b.Seconds, err = total(fields, "seconds"); err != nil {
		return b, err
	}
	b.Gradients, err = total(fields, "gradients")
	return b, err
}

// whole reads a field that is a whole number. Its meaning is for the refusal.
func whole(fields map[string]string, name, meaning string) (int, error) {
	if fields[name] == "" {
		return 0, Refuse(Wrong, "%s: is missing; it takes %s", name, meaning)
	}
	v, err := strconv.ParseFloat(fields[name], 64)
	if err != nil || v != math.Trunc(v) || math.Abs(v) > math.MaxInt32 {
		return 0, Refuse(Wrong, "%s: takes %s, not %.40q", name, meaning, fields[name])
	}
	return int(v), nil
}

func total(fields map[string]string, name string) (float64, error) {
	if fields[name] == "" {
		return math.NaN(), nil
	}
	v, err := strconv.ParseFloat(fields[name], 64)
	if err != nil {
		return 0, Refuse(Wrong, "%s: takes the chain's total so far, as a finite number, not %.40q", name, fields[name])
	}
	return v, nil
}

// ParseBinary reads little-endian float64, row by row.
func ParseBinary(query url.Values, body []byte) (Batch, error) {
	fields := map[string]string{}
	for name := range query {
		fields[name] = strings.Join(query[name], ",")
	}
	b, err := batchOf(fields, "of", "width", "extra")
	if err != nil || len(body) == 0 {
		return b, err
	}
	if b.Whitened = fields["of"] == "v"; !b.Whitened && fields["of"] != "x" {
		return b, Refuse(Wrong, "of: takes x or v, to say what the draws are, not %.40q", fields["of"])
	}
	const meaning = "the numbers in each row, extra ones included"
	extra := strings.FieldsFunc(fields["extra"], func(r rune) bool { return r == ',' })
	width, err := whole(fields, "width", meaning)
	switch {
	case err != nil:
		return b, err
	case width <= len(extra):
		return b, Refuse(Wrong, "width: takes %s, so it must be above %d, not %d", meaning, len(extra), width)
	case len(body)%(8*width) != 0:
		return b, Refuse(Wrong, "the body has %s, which is not whole rows of %d float64", phrase.Counted(len(body), "byte"), width)
	}
	rows := linalg.Dense{Rows: len(body) / (8 * width), Cols: width, Stride: width, Data: make([]float64, len(body)/8)}
	copy(linalg.Bytes(rows.Data), body) // every processor that gradlab runs on is little-endian
	b.Draws = rows.Slice(0, rows.Rows, 0, width-len(extra))
	for k, name := range extra {
		series := b.series()[name]
		if series == nil || *series != nil {
			return b, Refuse(Wrong, "extra: takes any of divergent, tree_depth and log_density, once each, not %.60q", fields["extra"])
		}
		for t := range rows.Rows {
			*series = append(*series, rows.Row(t)[b.Draws.Cols+k])
		}
	}
	return b, nil
}
