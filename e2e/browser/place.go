package browser

import (
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
)

// InsecureHost leads to loopback, but a browser does not take it for a secure context.
const InsecureHost = "lectures.test"

// Place is where a tab gets its pages: a Server, or a Host of the site's files.
type Place struct {
	// URL is that of the first page, without a closing slash.
	URL    string
	IsSite bool
}

// Link returns the address of what the server has at a path. On the site a page is a folder.
func (at *Place) Link(target string) string {
	end := strings.IndexAny(target+"?", "?#")
	page, rest := target[:end], target[end:]
	if at.IsSite && path.Ext(page) == "" {
		page = strings.TrimSuffix(page, "/") + "/"
	}
	return at.URL + page + rest
}

// Open visits a path in a new tab, which stays blank if the path is empty. Console errors that contain one of expected are allowed.
func (at *Place) Open(t testing.TB, path string, expected ...string) *Tab {
	t.Helper()
	return at.openTab(t, false, path, expected)
}

// Person is Open in a browser of its own, with its own cookies and storage.
func (at *Place) Person(t testing.TB, path string, expected ...string) *Tab {
	t.Helper()
	return at.openTab(t, true, path, expected)
}

func (at *Place) openTab(t testing.TB, apart bool, path string, expected []string) *Tab {
	t.Helper()
	p := &Tab{T: t, Place: at}
	onError := func(text string) {
		if !slices.ContainsFunc(expected, func(part string) bool { return strings.Contains(text, part) }) {
			t.Errorf("the console has: %s", text)
		}
	}
	if IsFirefox() {
		p.driver = sharedFirefox.open(t, apart, onError)
	} else {
		p.driver = openInChromium(t, apart, onError)
	}
	t.Cleanup(p.describeIfFailed)
	if path != "" {
		p.Visit(path)
	}
	return p
}

// usedAddresses are those that a place has had.
var usedAddresses sync.Map

// newOrigin returns an unstarted server on a port that no other test has had, for which the browser has stored nothing.
func newOrigin(handler http.Handler) *httptest.Server {
	for {
		listener := httptest.NewUnstartedServer(handler)
		if _, used := usedAddresses.LoadOrStore(listener.Listener.Addr().String(), true); !used {
			return listener
		}
		listener.Close()
	}
}
