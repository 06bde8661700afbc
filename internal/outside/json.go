package outside

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// JSONBytes is the most memory that parsing so much JSON takes. A number may be as short as two bytes, and lists double.
func JSONBytes(length int) int { return 12 * length }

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
