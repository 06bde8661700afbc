package datasets_test

import (
	"bytes"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit"
	"gradlab/internal/store/format"
	"gradlab/internal/testkit"
)

func encoded(t *testing.T, data *datasets.Dataset) []byte {
	var content bytes.Buffer
	testkit.Must(0, format.WriteDataset(&content, data))(t)
	return content.Bytes()
}

// heldBy measures the memory that goes when a data set does.
func heldBy(build func() *datasets.Dataset) (held, claimed int) {
	data := build()
	with, claimed := testkit.LiveHeap(), data.Bytes()
	runtime.KeepAlive(data)
	return with - testkit.LiveHeap(), claimed
}

func TestBytesIsTheMemoryThatAnUploadHoldsAndNoLessThanItsStoredSize(t *testing.T) {
	long := strings.Repeat("a long label ", 8000)
	for name, c := range map[string]struct {
		header string
		rows   int
		row    func(i int) string
	}{
		"two columns":      {"x,y", 30_000, func(i int) string { return fmt.Sprint(i%97, ",", float64(i%13)/2) }},
		"counts":           {"x,y", 30_000, func(i int) string { return fmt.Sprint(i%97, ",", i%13) }},
		"categories":       {"x,y", 10_000, func(i int) string { return fmt.Sprint("kind", i%17, ",class", i%3) }},
		"few responses":    {"x,y", 30_000, func(i int) string { return fmt.Sprint(i%97, ",", []any{float64(i) / 2, ""}[min(i/20, 1)]) }},
		"long labels":      {"x,y", 12, func(i int) string { return fmt.Sprint(long, i%4, ",", long, i%3) }},
		"a long header":    {long + ",y", 100, func(i int) string { return fmt.Sprint("kind", i%50, ",", float64(i)/2) }},
		"an unused column": {"x,id,y", 12, func(i int) string { return fmt.Sprint("kind", i%4, ",", long, i, ",class", i%3) }},
	} {
		t.Run(name, func(t *testing.T) {
			if c.rows > 1000 {
				testkit.SkipUnlessChosen(t, name, "few responses")
			}
			text := []string{c.header}
			for i := range c.rows {
				text = append(text, c.row(i))
			}
			var stored []byte
			read := func() *datasets.Dataset {
				data, _, err := fit.Build(testkit.Must(table.Read(strings.NewReader(strings.Join(text, "\n")), table.Options{}))(t), "rows.csv", intake.Recipe{})
				stored = encoded(t, testkit.Must(data, err)(t))
				compact := data.Compact()
				if !bytes.Equal(encoded(t, compact), stored) {
					t.Errorf("it is another data set once compact")
				}
				return compact
			}
			restore := func() *datasets.Dataset {
				return testkit.Must(format.ReadDataset(bytes.NewReader(stored), len(stored)))(t)
			}
			for _, build := range []func() *datasets.Dataset{read, restore} {
				held, claimed := heldBy(build)
				if !testkit.Near(float64(claimed), float64(held), 0.02*float64(held)+50_000) || claimed < len(stored) {
					t.Errorf("it claims %d bytes, holds %d and is stored in %d", claimed, held, len(stored))
				}
			}
		})
	}
}
