// Package licences gathers the notices that must go with gradlab's programs.
package licences

import (
	_ "embed"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/web/static"
)

// goLicence is a copy, since Go's own is not where one can find it in every installation.
//
//go:embed go.LICENSE
var goLicence []byte

var licencePath = regexp.MustCompile(`(?i)(^|/)(licen[cs]es?|copying|notice|patents|third_party_licenses)\b`)

// vendored are the folders of the pages' libraries, by their names.
var vendored = map[string]string{"uPlot": "uplot", "Temml": "temml", "Prism": "prism", "sql.js": "sql.js", "STIX Two Math": "stix"}

// OfOthers returns the licences of all that is linked into or embedded in some programs, and of what their pages load.
// goTool runs the go command for the programs' platform, and returns its output.
func OfOthers(goTool func(args ...string) (string, error), programs ...string) ([]byte, error) {
	const eachModule = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	listed, err := goTool(append([]string{"list", "-deps", "-f", eachModule}, programs...)...)
	if err != nil {
		return nil, err
	}
	folders := map[string]fs.FS{}
	for name, folder := range vendored {
		folders[name], _ = fs.Sub(static.Files, "vendor/"+folder) // the path is valid
	}
	for line := range strings.SplitSeq(listed, "\n") {
		if module, folder, found := strings.Cut(line, "\t"); found {
			folders[module] = os.DirFS(folder)
		}
	}

	text := []byte("gradlab's programs contain the software, fonts and data below, which are not under its own licence.\n" +
		"Each Go module's source is published at its path and version. freetype is used under the FreeType License.\n")
	section := func(title string, body []byte) { text = fmt.Appendf(text, "\n==== %s ====\n\n%s\n", title, body) }
	section("Go", goLicence)
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		before, folder := len(text), folders[name]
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
