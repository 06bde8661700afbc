package export

import (
	"bytes"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export/lettering"
)

func TestAFigureSaysWhenNoFontHasItsLetters(t *testing.T) {
	none, axis := lettering.NewLibrary(), viz.Axis{Max: 1}
	for script, f := range map[string]viz.Figure{
		"(Han)":      {X: viz.Axis{Title: "温度", Max: 1}, Y: axis},
		"(Hangul)":   {X: axis, Y: viz.Axis{Max: 1, Ticks: []viz.Tick{{At: 0.5, Label: "한"}}}},
		"(Hiragana)": {X: axis, Y: axis, Marks: []viz.Mark{{Kind: viz.Line, Label: "あ"}}},
		"(symbols)":  {X: axis, Y: axis, Note: "🦆"},
	} {
		if notice := newTypesetter(none, f, "").missingNotice(); !strings.Contains(notice, script) {
			t.Errorf("the notice for %s is %q", script, notice)
		}
	}
	for _, format := range []string{"svg", "pdf"} {
		for title, want := range map[string]bool{"温度": true, "δ and θ": false} {
			var file bytes.Buffer
			testkit.Must(0, writeWith(none, &file, viz.Figure{Empty: "Nothing yet."}, title, format))(t)
			if warned := len(readers[format](t, file.Bytes())[warning]) > 0; warned != want {
				t.Errorf("%s: under the title %s, a warning is drawn: %v", format, title, warned)
			}
		}
	}
}
