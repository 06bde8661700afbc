package prose

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Text is Markdown that has been rendered. Its links within gradlab are paths from the root.
type Text struct {
	Source string `json:"-"`
	HTML   string `json:",omitempty"`
}

// Inline is the HTML of a single paragraph without its tags, or else all of it.
func (t Text) Inline() string {
	inner, isParagraph := strings.CutPrefix(t.HTML, "<p>")
	if inner, rest, _ := strings.Cut(inner, "</p>\n"); isParagraph && rest == "" {
		return inner
	}
	return t.HTML
}

// Mistake is at a line of some Markdown, counted from 0.
type Mistake struct {
	Line    int
	Message string
}

// The parser has none for HTML, which so stays text.
var markdownParser = parser.NewParser(
	parser.WithBlockParsers(
		util.Prioritized(parser.NewSetextHeadingParser(), 1), util.Prioritized(parser.NewThematicBreakParser(), 2),
		util.Prioritized(parser.NewListParser(), 3), util.Prioritized(parser.NewListItemParser(), 4),
		util.Prioritized(parser.NewCodeBlockParser(), 5), util.Prioritized(parser.NewATXHeadingParser(), 6),
		util.Prioritized(parser.NewFencedCodeBlockParser(), 7), util.Prioritized(parser.NewBlockquoteParser(), 8),
		util.Prioritized(displayParser{}, 9), util.Prioritized(parser.NewParagraphParser(), 10),
	),
	parser.WithInlineParsers(
		util.Prioritized(parser.NewCodeSpanParser(), 1), util.Prioritized(formulaParser{}, 2), util.Prioritized(parser.NewLinkParser(), 3),
		util.Prioritized(parser.NewAutoLinkParser(), 4), util.Prioritized(parser.NewEmphasisParser(), 5),
		util.Prioritized(extension.NewStrikethroughParser(), 6), util.Prioritized(extension.NewLinkifyParser(), 7),
	),
	parser.WithParagraphTransformers(
		util.Prioritized(parser.LinkReferenceParagraphTransformer, 1), util.Prioritized(extension.NewTableParagraphTransformer(), 2),
	),
	parser.WithASTTransformers(util.Prioritized(extension.NewTableASTTransformer(), 1)),
)

// The renderer takes any address, since Document.Read has vetted them all. Pages allow no style attributes.
var markdownRenderer = renderer.NewRenderer(renderer.WithNodeRenderers(
	util.Prioritized(html.NewRenderer(html.WithUnsafe()), 4), util.Prioritized(formulaRenderer{}, 3), util.Prioritized(extension.NewStrikethroughHTMLRenderer(), 2),
	util.Prioritized(extension.NewTableHTMLRenderer(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute)), 1),
))

// What may be wider than a phone scrolls, by the keyboard too.
var scrolling = strings.NewReplacer("<table>", `<div class="scrolls" tabindex="0"><table>`, "</table>", "</table></div>", "<pre>", `<pre class="scrolls" tabindex="0">`)

// Document is what the passages of one file share. The zero value takes any path as a link, and no image.
type Document struct {
	// Link returns the path for an address that names no host. If that is a lesson's, it also returns the lesson's number.
	Link func(address string) (path string, lesson int, err error)
	// Image returns the address that a page loads an image from.
	Image      func(address string) (string, error)
	references []parser.Reference
}

// Define lets every passage use the link definitions in some Markdown.
func (d *Document) Define(markdown string) {
	context := parser.NewContext()
	markdownParser.Parse(text.NewReader([]byte(markdown)), parser.WithContext(context))
	d.references = context.References()
}

// Read renders a passage.
func (d *Document) Read(markdown string) (Text, []Mistake) {
	p, context := &passage{Document: d, source: []byte(markdown)}, parser.NewContext()
	context.Set(passageKey, p)
	for _, reference := range d.references {
		context.AddReference(reference)
	}
	root := markdownParser.Parse(text.NewReader(p.source), parser.WithContext(context))
	p.resolveLinks(root)
	var rendered strings.Builder
	_ = markdownRenderer.Render(&rendered, p.source, root) // a Builder cannot fail
	return Text{Source: strings.TrimSpace(markdown), HTML: scrolling.Replace(rendered.String())}, p.mistakes
}

// Of renders Markdown that is the program's own, and so has no mistakes.
func Of(markdown string) Text {
	t, _ := new(Document).Read(markdown)
	return t
}

// passage is Markdown that is being read.
type passage struct {
	*Document
	source   []byte
	mistakes []Mistake
}

var passageKey = parser.NewContextKey()

func (p *passage) fail(offset int, format string, args ...any) {
	p.mistakes = append(p.mistakes, Mistake{bytes.Count(p.source[:max(0, offset)], []byte("\n")), fmt.Sprintf(format, args...)})
}

// fail reports a mistake from inside the parser.
func fail(context parser.Context, offset int, message string) {
	if p, ok := context.Get(passageKey).(*passage); ok {
		p.fail(offset, "%s", message)
	}
}

func descendants(node ast.Node) (all []ast.Node) {
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		all = append(append(all, child), descendants(child)...)
	}
	return all
}
