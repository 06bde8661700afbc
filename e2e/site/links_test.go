package site

import (
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"gradlab/e2e/browser"
	"gradlab/internal/testkit"
)

// expectLiveLinks follows those of a page as it stands, which a program may have rendered.
func expectLiveLinks(p *browser.Tab) {
	p.T.Helper()
	if dead := browser.Eval[string](p, `Promise.all([...new Set([...document.querySelectorAll("a[href]:not([download])")]
		.filter(a => a.origin === location.origin).map(a => a.href.split("#")[0]))]
		.map(address => fetch(address).then(answer => answer.ok ? "" : address + " "))).then(dead => dead.join(""))`); dead != "" {
		p.T.Errorf("%s leads to %s", p.Address(), dead)
	}
}

// leads are the addresses in a file, and the places in it that an address can name.
type leads struct{ addresses, ids []string }

var (
	hasScheme       = regexp.MustCompile(`^[a-z]+:`)
	addressInStyles = regexp.MustCompile(`url\(("[^"]*"|'[^']*'|[^)]*)\)`)
	addressInScript = regexp.MustCompile(`(?:\bfrom |\bimport |\bimport\()"(\.[^"]+)"`)
)

func leadsOf(t *testing.T, name, content string) (l leads) {
	if pattern := map[string]*regexp.Regexp{".css": addressInStyles, ".js": addressInScript}[path.Ext(name)]; pattern != nil {
		for _, found := range pattern.FindAllStringSubmatch(content, -1) {
			l.addresses = append(l.addresses, strings.Trim(found[1], `"'`))
		}
	}
	if path.Ext(name) != ".html" {
		return l
	}
	for node := range testkit.Must(html.Parse(strings.NewReader(content)))(t).Descendants() {
		for _, attribute := range node.Attr {
			switch attribute.Key {
			case "id":
				l.ids = append(l.ids, attribute.Val)
			case "href", "src", "data-src":
				l.addresses = append(l.addresses, attribute.Val)
			}
		}
	}
	return l
}

func TestNoLinkOrAssetOfTheSiteIsDead(t *testing.T) {
	const root = "/courses/mcmc/"
	files, all := browser.SiteFiles(t), map[string]leads{}
	testkit.Must(0, fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all[root+name] = leadsOf(t, name, string(testkit.Must(fs.ReadFile(files, name))(t)))
		}
		return err
	}))(t)

	followed := 0
	for name, from := range all {
		for _, address := range from.addresses {
			if hasScheme.MatchString(address) {
				continue
			}
			to := testkit.Must((&url.URL{Path: name}).Parse(address))(t)
			followed++
			if strings.HasSuffix(to.Path, "/") {
				to.Path += "index.html"
			}
			// With a query a program renders the page, and may add places to it. A download's fragment is its route.
			namesPlace := to.Fragment != "" && to.RawQuery == "" && !strings.HasPrefix(to.Path, root+"download/")
			if target, exists := all[to.Path]; !exists || namesPlace && !slices.Contains(target.ids, to.Fragment) {
				t.Errorf("%s leads to %s", name, address)
			}
		}
	}
	if followed < len(all) {
		t.Errorf("only %d addresses were found in %d files", followed, len(all))
	}
}
