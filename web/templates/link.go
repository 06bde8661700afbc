package templates

import (
	"strings"

	"gradlab/web/static"
)

// Root is the path that the site is served under, with no slash at its end. It is set before any page is rendered.
// Scripts work it out from their own address, in dom.js.
var Root = ""

// Link is the address of a path that begins with a slash. Every address in a page is made by it.
func Link(path string) string { return Root + path }

func asset(name string) string { return Link(static.Path(name)) }

// withLinks makes addresses of the paths in the course's prose.
func withLinks(html string) string {
	return strings.ReplaceAll(html, `href="/`, `href="`+Link("/"))
}
