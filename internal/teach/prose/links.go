package prose

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
)

var (
	allowedScheme = regexp.MustCompile(`(?i)^(https?://|mailto:)`)
	anyScheme     = regexp.MustCompile(`^[^/?#]*:`)
	lessonNumber  = regexp.MustCompile(`^(.*\b[Ll]esson)\s\d+\b`)
)

func (p *passage) resolveLinks(root ast.Node) {
	for _, node := range descendants(root) {
		switch node := node.(type) {
		case *ast.Link:
			p.resolveLink(node)
		case *ast.AutoLink:
			if node.AutoLinkType == ast.AutoLinkURL && !allowedScheme.Match(node.URL(p.source)) {
				node.Parent().ReplaceChild(node.Parent(), node, ast.NewString(node.Label(p.source)))
			}
		case *ast.Image:
			p.resolveImage(node)
		}
	}
}

func (p *passage) resolveLink(link *ast.Link) {
	switch address := string(link.Destination); {
	case allowedScheme.MatchString(address):
	case strings.HasPrefix(address, "//"):
		link.Destination = []byte("https:" + address)
	case anyScheme.MatchString(address):
		unwrap(link)
	case p.Link != nil:
		path, lesson, err := p.Link(address)
		if err != nil {
			p.fail(link.Pos(), "%v", err)
		}
		link.Destination = []byte(path)
		if lesson > 0 {
			p.renumber(link, lesson)
		}
	case !strings.HasPrefix(address, "/"):
		unwrap(link)
	}
}

// renumber keeps a link's "lesson 3" true, wherever the course has put that lesson.
func (p *passage) renumber(link *ast.Link, lesson int) {
	var words []byte
	for child := link.FirstChild(); child != nil; child = child.NextSibling() {
		plain, ok := child.(*ast.Text)
		if !ok {
			return
		}
		if words = append(words, plain.Value(p.source)...); plain.SoftLineBreak() {
			words = append(words, ' ')
		}
	}
	if lessonNumber.Match(words) {
		link.RemoveChildren(link)
		link.AppendChild(link, ast.NewString(lessonNumber.ReplaceAll(words, fmt.Appendf(nil, "$1 %d", lesson))))
	}
}

func (p *passage) resolveImage(image *ast.Image) {
	if p.Image == nil {
		unwrap(image)
		return
	}
	address, err := p.Image(string(image.Destination))
	if err != nil {
		p.fail(image.Pos(), "%v", err)
	}
	image.Destination = []byte(address)
}

// unwrap leaves a link's words in its place.
func unwrap(link ast.Node) {
	parent := link.Parent()
	for link.HasChildren() {
		parent.InsertBefore(parent, link, link.FirstChild())
	}
	parent.RemoveChild(parent, link)
}
