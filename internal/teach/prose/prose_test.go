package prose

import (
	"slices"
	"strings"
	"testing"
)

const sample = "A **draw** $x_i < y_i$ from [lesson 1](/lessons/model) <script>\n\n$$\\text{the mean} = \\sqrt{σ_x^2} \\, η$$"

func TestFormulasPassThroughMarkdownUnchanged(t *testing.T) {
	html := Of(sample).HTML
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

func TestMarkdownReadsAsItsWriterExpects(t *testing.T) {
	tex := func(s string) string { return `<span class="tex">` + s + "</span>" }
	for markdown, want := range map[string]string{
		"It costs $5, or $10.":                "<p>It costs $5, or $10.</p>",
		"At 20$, US$ 3, 4 $ or $5-$10.":       "<p>At 20$, US$ 3, 4 $ or $5-$10.</p>",
		"It costs $5 if $x$ is $2y$.":         "$5 if " + tex("x") + " is " + tex("2y"),
		"A \\$x and `a$b` for $5 `c$`":        "A $x and <code>a$b</code> for $5 <code>c$</code>",
		"$a*b*c_1 d_2 \\$ \\{$":               tex(`a*b*c_1 d_2 \$ \{`),
		"> so $a +\n> b$ is *it*":             tex("a +\nb") + " is <em>it</em>",
		"so\n$$\na\n- b\n$$\nends":            "tabindex=\"0\">a\n- b</div>\n<p>ends</p>",
		"- so\n  $$a\n  = b$$\n- next":        "a\n= b</div>\n</li>\n<li>next",
		`See \[1\] and \*.`:                   "<p>See [1] and *.</p>",
		"Price ($) or cost ($), and 1 $.5x$":  "Price ($) or cost ($), and 1 " + tex(".5x"),
		"so $$ a $$ is":                       `so <span class="formula tex" tabindex="0">a</span> is`,
		"| a | b |\n|:-|-:|\n| $x_1$ | 2 |":   `<td align="left">` + tex("x_1") + "</td>\n" + `<td align="right">2`,
		"```r\nd$x <- 1\n```":                 "d$x &lt;- 1",
		"<div onclick=\"x\">\n<b>a</b></div>": "<p>&lt;div onclick=&quot;x&quot;&gt;\n&lt;b&gt;a&lt;/b&gt;&lt;/div&gt;</p>",
		"[a](javascript:alert(1)) [b](JaVa&#115;cript:x) [c](data:text/html,x) <javascript:x>": "<p>a b c javascript:x</p>",
		"[a](https://x.org/a?b=1&c) and https://y.org.":                                        `<a href="https://x.org/a?b=1&amp;c">a</a> and <a href="https://y.org">`,
	} {
		if got, mistakes := new(Document).Read(markdown); !strings.Contains(got.HTML, want) || mistakes != nil {
			t.Errorf("%q is %q, with %v", markdown, got.HTML, mistakes)
		}
	}
}

func TestAnUnclosedFormulaNamesItsLine(t *testing.T) {
	for markdown, line := range map[string]int{"a\nb $x + y\n\nc$": 1, "a\n\n$$x\n\ny": 2, "a\nso $ x $ is": 1, "a $$x$": 0,
		"a\n\\(x\\)": 1, "\\[\nx^2\n\\]": 0, "\\begin{align}": 0, "|a|\n|-|\n|$p(x|y)$|": 2} {
		if _, mistakes := new(Document).Read(markdown); len(mistakes) == 0 || mistakes[0].Line != line {
			t.Errorf("%q has %v", markdown, mistakes)
		}
	}
}
