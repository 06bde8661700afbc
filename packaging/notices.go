package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/datasets"
)

var licencePath = regexp.MustCompile(`(?i)(^|/)(licen[cs]es?|copying|notice|patents|third_party_licenses)\b`)

// notices gathers the licences of all that is linked into or embedded in the platform's programs.
func (p platform) notices() ([]byte, error) {
	listed, err := p.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", "./cmd/...")
	if err != nil {
		return nil, err
	}
	folders := map[string]string{"uPlot": "web/static/vendor/uplot", "Temml": "web/static/vendor/temml", "Prism": "web/static/vendor/prism", "STIX Two Math": "web/static/vendor/stix"}
	for line := range strings.SplitSeq(listed, "\n") {
		if module, folder, found := strings.Cut(line, "\t"); found {
			folders[module] = folder
		}
	}
	root, err := p.goTool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	golang, err := os.ReadFile(filepath.Join(root, "LICENSE"))
	if err != nil {
		return nil, err
	}

	text := []byte("gradlab's programs contain the software, fonts and data below, which are not under its own licence.\n" +
		"Each Go module's source is published at its path and version. freetype is used under the FreeType License.\n")
	section := func(title string, body []byte) { text = fmt.Appendf(text, "\n==== %s ====\n\n%s\n", title, body) }
	section("Go", golang)
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		before, folder := len(text), os.DirFS(folders[name])
		err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || !licencePath.MatchString(path) || strings.Contains(path, "testdata/") || strings.HasSuffix(path, ".go") {
				return err
			}
			body, err := fs.ReadFile(folder, path)
			section(name+": "+path, body)
			return err
		})
		if err != nil {
			return nil, err
		} else if len(text) == before {
			return nil, fmt.Errorf("%s has no licence file", name)
		}
	}
	for _, entry := range datasets.Catalogue {
		if entry.Needs == "" {
			section("data set "+entry.Name, []byte(entry.Credit))
		}
	}
	return text, nil
}
