package templates

import (
	"path"
	"regexp"
	"strings"

	"gradlab/web/static"
)

// These are set before any page is rendered.
var (
	// Root is the path that the site is served under, with no slash at its end. Scripts work it out from their own
	// address, in dom.js.
	Root = ""
	// OnSite says that the pages are plain files, with no server.
	OnSite = false
)

// Link is the address of a path that begins with a slash. Every address in a page is made by it.
func Link(path string) string {
	if OnSite {
		return Root + onSite(path)
	}
	return Root + path
}

// onSite leads to a file that a plain host has. routeOf in js/site/routes.js undoes it.
func onSite(address string) string {
	address, fragment, hasFragment := strings.Cut(address, "#")
	route, query, hasQuery := strings.Cut(address, "?")
	section, rest, _ := strings.Cut(route[1:], "/")
	switch {
	case route == "/" || section == LicencesFile || section == "static" || section == ProgramsFolder:
	case section == "thumbnails":
		route += ".svg"
	case path.Ext(route) != "" || path.Base(route) == "file" && section == "data":
		// A file that is computed. Its page saves it, for a link that is opened and not clicked.
		route, fragment, hasFragment = "/download/", route, true
	case section == "api":
	case rest != "" && (section == "runs" || section == "data"):
		route, query, hasQuery = "/"+section+"/", strings.TrimSuffix("at="+rest+"&"+query, "&"), true
	default:
		route += "/"
	}
	if hasQuery {
		route += "?" + query
	}
	if hasFragment {
		route += "#" + fragment
	}
	return route
}

func asset(name string) string { return Link(static.Path(name)) }

var pathInProse = regexp.MustCompile(`href="/[^"]*`)

// withLinks makes addresses of the paths in the course's prose.
func withLinks(html string) string {
	return pathInProse.ReplaceAllStringFunc(html, func(link string) string {
		return `href="` + Link(strings.TrimPrefix(link, `href="`))
	})
}
