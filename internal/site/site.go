// Package site writes gradlab as plain files, which need no server: its pages as the server renders them, and its
// engine as WebAssembly programs.
package site

import (
	"context"
	"io/fs"
	"maps"
	"path"
	"strings"

	"gradlab/internal/teach/lessons"
	"gradlab/web/offline"
	"gradlab/web/static"
	"gradlab/web/templates"
)

// Options say what to write, and where.
type Options struct {
	Out    string
	Course lessons.Course
}

// files are the site's, by their paths from its root.
type files map[string][]byte

// Write makes the site, in the place of any earlier one. It runs the go command, in gradlab's source.
// It sets the variables of package templates, so nothing else in the process may render pages.
func Write(ctx context.Context, options Options) error {
	if err := checkFolder(options.Out); err != nil {
		return err
	}
	// Pages are rendered from what is public, so they cannot give away more.
	public := options.Course.Public()
	course, err := lessons.ReadPublic(public)
	if err != nil {
		return err
	}
	all, build, err := programs(ctx, public)
	if err != nil {
		return err
	}
	pages, err := renderPages(ctx, course, build)
	if err != nil {
		return err
	}
	if all[templates.LicencesFile], err = notices(ctx); err != nil {
		return err
	}
	maps.Copy(all, pages)
	maps.Copy(all, staticFiles())
	all[offline.Name] = offline.Script
	all[".nojekyll"] = nil // or GitHub Pages would work on the files
	return replace(options.Out, build, all)
}

func staticFiles() files {
	folder := strings.TrimPrefix(static.Prefix(), "/")
	all := files{folder + static.StylesName: static.Styles()}
	// Embedded files cannot fail to be read.
	_ = fs.WalkDir(static.Files, ".", func(name string, entry fs.DirEntry, _ error) error {
		if isSource := path.Ext(name) == ".css" || path.Ext(name) == ".ts"; !entry.IsDir() && !isSource {
			all[folder+name], _ = static.Files.ReadFile(name)
		}
		return nil
	})
	return all
}
