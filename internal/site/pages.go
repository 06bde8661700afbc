package site

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path"
	"regexp"
	"strings"

	"github.com/a-h/templ"

	"gradlab/internal/host"
	"gradlab/internal/server"
	"gradlab/internal/store"
	"gradlab/internal/teach/lessons"
	"gradlab/web/static"
	"gradlab/web/templates"
)

// addressInPage finds what a page leads to, without any query or fragment. On the site those addresses are relative.
var addressInPage = regexp.MustCompile(`\s(?:href|action|data-src|data-glossary)="(\.[^"?#]*)`)

// renderPages asks a server of its own for the front page, and for all that can be reached from there.
func renderPages(ctx context.Context, course lessons.Course, build string) (all files, err error) {
	dir, err := os.MkdirTemp("", "gradlab-site-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // it is only a temporary folder
	folder, err := store.Open(dir)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	runs := host.NewManager(host.Config{Store: folder})
	defer runs.Close()
	templates.OnSite = true
	dashboard := server.New(server.Config{Runs: runs, Store: folder, Course: course})
	defer dashboard.Close()
	dashboard.Get("/download", templ.Handler(templates.Download()).ServeHTTP)
	figures := newFirstFigures(ctx, course)
	defer figures.close()

	all = files{}
	// Only pages that list what is kept lead to a comparison.
	for wanted := []string{"/", "/download/", "/compare/"}; len(wanted) > 0; wanted = wanted[1:] {
		address := wanted[0]
		name := fileOf(address)
		if all[name] != nil || name == templates.LicencesFile || strings.HasPrefix(address, static.Prefix()) {
			continue
		}
		templates.Root = path.Clean(strings.Repeat("../", strings.Count(name, "/")))
		programs := templates.Programs{Build: build, FirstFigure: figures.of(address)}
		route := path.Clean(strings.TrimSuffix(address, ".svg"))
		answer := get(templates.WithPrograms(ctx, programs), dashboard, route)
		if answer.Code != http.StatusOK {
			return nil, fmt.Errorf("a page leads to %s, which is answered with %q", route, http.StatusText(answer.Code))
		}
		all[name] = answer.Body.Bytes()
		for _, found := range addressInPage.FindAllStringSubmatch(answer.Body.String(), -1) {
			wanted = append(wanted, (&url.URL{Path: address}).ResolveReference(&url.URL{Path: found[1]}).Path)
		}
	}
	return all, nil
}

func fileOf(address string) string {
	if strings.HasSuffix(address, "/") {
		address += "index.html"
	}
	return address[1:]
}

func get(ctx context.Context, handler http.Handler, route string) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	handler.ServeHTTP(answer, httptest.NewRequestWithContext(ctx, http.MethodGet, "http://localhost"+route, nil))
	return answer
}
