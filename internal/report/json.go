package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/plan"
)

// ResultBytes is the most memory that a run's Result takes, with writing it.
func ResultBytes(p *plan.Plan) int { return len(p.Entries) * 3 * 8 * p.Model.N() }

// emptyComponents stands in a sampler's JSON for its figures for each component. Within a string, its quotes would be
// escaped, so no label or note can be taken for it.
const emptyComponents = `"mean":null,"sd":null,"mcse":null`

// WriteJSON writes a line of JSON for a value that is, or points to, a result. The figures for each component can run
// to hundreds of megabytes, so they are taken out of the result and written as they are encoded.
func WriteJSON(w io.Writer, value any, result *analysis.Result) error {
	var components [][3][]num.Float
	for i := range result.Samplers {
		s := &result.Samplers[i]
		components = append(components, [3][]num.Float{s.Mean, s.SD, s.MCSE})
		s.Mean, s.SD, s.MCSE = nil, nil, nil
	}
	rest, err := json.Marshal(value)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for _, lists := range components {
		var before []byte
		before, rest, _ = bytes.Cut(rest, []byte(emptyComponents))
		fmt.Fprintf(out, "%s", before)
		for k, opening := range []string{`"mean":`, `,"sd":`, `,"mcse":`} {
			fmt.Fprint(out, opening)
			if err := writeNumbers(out, lists[k]); err != nil {
				return err
			}
		}
	}
	fmt.Fprintf(out, "%s\n", rest)
	return out.Flush()
}

func writeNumbers(out io.Writer, numbers []num.Float) error {
	const piece = 4096
	if numbers == nil {
		_, err := fmt.Fprint(out, "null")
		return err
	}
	separator := "["
	for some := range slices.Chunk(numbers, piece) {
		list, err := json.Marshal(some)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(out, "%s%s", separator, list[1:len(list)-1]); err != nil {
			return err
		}
		separator = ","
	}
	_, err := fmt.Fprint(out, "]")
	return err
}
