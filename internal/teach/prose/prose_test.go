package prose

import (
	"slices"
	"strings"
	"testing"
)

const sample = "A **draw** $x_i < y_i$ from [lesson 1](/lessons/model) <script>\n\n$$\\text{the mean} = \\sqrt{σ_x^2} \\, η$$"

func TestFormulasPassThroughMarkdownUnchanged(t *testing.T) {
	html := HTML(sample)
	for _, part := range []string{
		`<strong>draw</strong> <span class="tex">x_i &lt; y_i</span>`, `<a href="/lessons/model">`, `tabindex="0">\text{the mean} = \sqrt{σ_x^2} \, η</div>`,
	} {
		if !strings.Contains(html, part) || strings.Contains(html, "<script") {
			t.Errorf("want %s in %s", part, html)
		}
	}
}

func TestATextComesApartIntoWordsAndSymbols(t *testing.T) {
	if got := Symbols(sample); !slices.Equal(got, []string{"x", "i", "y", "i", "σ_x", "η"}) {
		t.Errorf("the symbols are %q", got)
	}
	if got := strings.Fields(strings.ReplaceAll(Plain(sample), "·", "")); strings.Join(got, " ") != "A draw from lesson 1 <script> the mean" {
		t.Errorf("the words are %q", got)
	}
	if !slices.Equal(Bold(sample), []string{"draw"}) {
		t.Errorf("bold is %q", Bold(sample))
	}
}
