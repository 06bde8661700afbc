package outside

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// A batch is posted as JSON, or as bare numbers with its other fields in the query. Both count chains from 1.

// JSONBytes is the most memory that parsing so much JSON takes. A number may be as short as two bytes, and lists double.
func JSONBytes(length int) int { return 12 * length }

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

// Python writes these in JSON, which has no such numbers. They are read, so that the refusal can say where they are.
var notFinite = strings.NewReplacer("NaN", "null", "Infinity", "1e999")

// ParseJSON reads an object.
func ParseJSON(text []byte, yield turn.Yield) (Batch, error) {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(text, &object); err != nil && json.Unmarshal([]byte(notFinite.Replace(string(text))), &object) != nil {
		return Batch{}, Refuse(Wrong, "not a JSON object (%v); bare numbers need Content-Type: application/octet-stream", err)
	}
	maps.DeleteFunc(object, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	lists, fields := []string{"x", "v", "divergent", "tree_depth", "log_density"}, map[string]string{}
	for name, value := range object {
		var field string
		if !slices.Contains(lists, name) && json.Unmarshal(value, &field) != nil {
			field = string(value)
		}
		fields[name] = field
	}
	b, err := batchOf(fields, lists...)
	if err != nil {
		return b, err
	}
	if b.V, err = b.parseDraws("v", object["v"], yield); err != nil {
		return b, err
	}
	if b.Draws, err = b.parseDraws("x", object["x"], yield); err != nil {
		return b, err
	}
	if b.Draws.Rows == 0 {
		b.Draws, b.V, b.Whitened = b.V, linalg.Dense{}, b.V.Rows > 0
	}
	for name, series := range b.series() {
		if list := object[name]; list != nil {
			var ok bool
			if *series, ok = appendNumbers(nil, list); !ok {
				return b, Refuse(Wrong, "%s: takes a list with a number for each draw", name)
			}
		}
	}
	return b, nil
}

// parseDraws takes valid JSON, or none. encoding/json would read null as 0, and could not yield.
func (b Batch) parseDraws(name string, text []byte, yield turn.Yield) (draws linalg.Dense, err error) {
	if text == nil {
		return draws, nil
	}
	notRows := Refuse(Wrong, "%s: takes a list of draws, each a list of numbers", name)
	rest, isList := inBrackets(text)
	if !isList {
		return draws, notRows
	}
	for len(rest) > 0 {
		yield.Now()
		end, before, ok := 1+bytes.IndexByte(rest, ']'), len(draws.Data), false
		if draws.Data, ok = appendNumbers(draws.Data, rest[:end]); !ok {
			return draws, notRows
		}
		width := len(draws.Data) - before
		if draws.Rows > 0 && width != draws.Cols {
			return draws, Refuse(Wrong, "%s: %s has %s, but the one before has %d", name, b.nameDraw(draws.Rows), phrase.Counted(width, "number"), draws.Cols)
		}
		draws.Rows, draws.Cols, draws.Stride = draws.Rows+1, width, width
		rest = bytes.TrimLeft(rest[end:], ", \t\r\n")
	}
	return draws, nil
}

func inBrackets(text []byte) (inside []byte, ok bool) {
	if len(text) < 2 || text[0] != '[' || text[len(text)-1] != ']' {
		return nil, false
	}
	return bytes.TrimSpace(text[1 : len(text)-1]), true
}

var literals = map[string]float64{"null": math.NaN(), "false": 0, "true": 1}

// appendNumbers reads a flat list.
func appendNumbers(numbers []float64, list []byte) (_ []float64, ok bool) {
	inside, ok := inBrackets(list)
	if len(inside) == 0 {
		return numbers, ok
	}
	for item := range bytes.SplitSeq(inside, []byte{','}) {
		item = bytes.TrimSpace(item)
		v, err := strconv.ParseFloat(string(item), 64)
		if err != nil && !math.IsInf(v, 0) {
			if v, ok = literals[string(item)]; !ok {
				return numbers, false
			}
		}
		numbers = append(numbers, v)
	}
	return numbers, true
}
