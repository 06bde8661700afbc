package prose

import (
	"bytes"
	"regexp"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

var (
	kindFormula, kindDisplay = ast.NewNodeKind("Formula"), ast.NewNodeKind("Display")
	twoDollars               = []byte("$$")
)

// formula is TeX within a paragraph.
type formula struct {
	ast.BaseInline
	tex       []byte
	displayed bool
}

func (*formula) Kind() ast.NodeKind              { return kindFormula }
func (f *formula) Dump(source []byte, level int) { ast.DumpHelper(f, source, level, nil, nil) }

// As in Pandoc, a formula has no space just inside its dollars, and no digit straight after them. So "$5 or $10" has none.
var (
	inlineTeX    = regexp.MustCompile("(?s)^\\$((?:\\\\.|[^\\s$`\\\\])(?:(?:\\\\.|[^$`\\\\])*(?:\\\\.|[^\\s$`\\\\]))?)\\$(?:\\D|$)")
	displayedTeX = regexp.MustCompile(`(?s)^\$\$(.+?)\$\$`)
	// Markdown would take LaTeX's own ways to mark a formula for escapes, and garble it.
	latexFormula = regexp.MustCompile(`(?s)^\\(begin\{|\(.*\\\)|\[[^\]]*[\\^_=].*\\\])`)
	// A dollar sign is money if it comes before a number, ends a word or follows a number, or is the only one left and stands alone.
	beforeAmount = regexp.MustCompile(`^\$ ?[-−.]?\d`)
	afterAmount  = regexp.MustCompile(`(\d ?|\pL|\()$`)
	endsWord     = regexp.MustCompile(`^\$([\s,;:)/]|\.\D|\.?$)`)
)

type formulaParser struct{}

func (formulaParser) Trigger() []byte { return []byte{'$', '\\'} }

func (formulaParser) Parse(_ ast.Node, block text.Reader, context parser.Context) ast.Node {
	_, start := block.Position()
	rest := linesAhead(block)
	if rest[0] != '$' {
		if latexFormula.Match(rest) {
			fail(context, start.Start, "a formula goes between dollar signs: $x$ in a line, or $$x$$ on its own, with any \\begin inside those.")
		}
		return nil
	}
	if before := block.Source()[max(0, start.Start-4):start.Start]; afterAmount.Match(before) && endsWord.Match(rest) {
		return nil
	}
	if match := displayedTeX.FindSubmatch(rest); match != nil {
		block.Advance(len(match[0]))
		return &formula{tex: match[1], displayed: true}
	}
	if match := inlineTeX.FindSubmatch(rest); match != nil {
		block.Advance(len(match[1]) + 2)
		return &formula{tex: match[1]}
	}
	if standsAlone := endsWord.Match(rest) && bytes.Count(rest, []byte("$")) == 1; !standsAlone && !beforeAmount.Match(rest) {
		fail(context, start.Start, `this formula is not closed. Write $x$, with no space inside the dollars, and with \mid for | in a table. For a dollar sign, write \$.`)
	}
	return nil
}

// linesAhead returns the lines that a formula from here could cover, and leaves the reader where it is.
func linesAhead(block text.Reader) (lines []byte) {
	const mostLines = 40
	line, position := block.Position()
	defer block.SetPosition(line, position)
	for range mostLines {
		next, _ := block.PeekLine()
		lines = append(lines, next...)
		block.AdvanceLine()
	}
	return lines
}

// display is TeX on lines of its own. It is a block, so that a line which begins with a minus starts no list.
type display struct {
	ast.BaseBlock
	tex    []byte
	start  int
	closed bool
}

func (*display) Kind() ast.NodeKind              { return kindDisplay }
func (*display) IsRaw() bool                     { return true }
func (d *display) Dump(source []byte, level int) { ast.DumpHelper(d, source, level, nil, nil) }

// take reads up to the end of the line, or of the formula.
func (d *display) take(reader text.Reader) {
	line, _ := reader.PeekLine()
	tex, _, closed := bytes.Cut(line, twoDollars)
	if d.tex, d.closed = append(d.tex, tex...), closed; closed {
		reader.Advance(len(tex) + len(twoDollars))
	} else {
		reader.AdvanceToEOL()
	}
}

type displayParser struct{}

func (displayParser) Trigger() []byte             { return []byte{'$'} }
func (displayParser) CanInterruptParagraph() bool { return true }
func (displayParser) CanAcceptIndentedLine() bool { return false }

func (displayParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	rest, opens := bytes.CutPrefix(bytes.TrimLeft(line, " \t"), twoDollars)
	if _, after, _ := bytes.Cut(rest, twoDollars); !opens || !util.IsBlank(after) {
		return nil, parser.NoChildren
	}
	reader.Advance(len(line) - len(rest))
	d := &display{start: segment.Start}
	d.take(reader)
	return d, parser.NoChildren
}

func (displayParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	d := node.(*display)
	if line, _ := reader.PeekLine(); d.closed || util.IsBlank(line) {
		return parser.Close
	}
	if d.take(reader); d.closed {
		return parser.Close
	}
	return parser.Continue | parser.NoChildren
}

func (displayParser) Close(node ast.Node, _ text.Reader, context parser.Context) {
	if d := node.(*display); !d.closed {
		fail(context, d.start, "this formula is not closed. End it with $$, before any blank line.")
	}
}

type formulaRenderer struct{}

func (formulaRenderer) RegisterFuncs(to renderer.NodeRendererFuncRegisterer) {
	to.Register(kindFormula, renderTeX)
	to.Register(kindDisplay, renderTeX)
}

func renderTeX(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	var tex []byte
	opening, closing := `<span class="tex">`, "</span>"
	switch node := node.(type) {
	case *display:
		tex, opening, closing = node.tex, `<div class="formula tex" tabindex="0">`, "</div>\n"
	case *formula:
		if tex = node.tex; node.displayed {
			opening = `<span class="formula tex" tabindex="0">`
		}
	}
	_, err := w.WriteString(opening + string(util.EscapeHTML(bytes.TrimSpace(tex))) + closing)
	return ast.WalkContinue, err
}
