// Package course holds our lessons' files, and adds a lecturer's to them.
//
// The browser's programs must not import it: a lecturer's copy of a lesson may withhold answers that ours gives.
package course

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"

	"gradlab/internal/teach/lessons"
)

// names puts our lessons in order.
var names = []string{"model", "step", "reading", "convergence", "target", "prior", "directions", "shrinkage", "peskun", "grid", "theta", "paths", "write", "failures"}

//go:embed files/*.md
var embedded embed.FS

// Files are our lessons', in order.
func Files() (files []lessons.File) {
	folder, _ := fs.Sub(embedded, "files") // the path is valid
	for _, name := range names {
		files = append(files, lessons.File{Folder: folder, Dir: "(built in)", Name: name + ".md"})
	}
	return files
}

var ours = sync.OnceValue(func() lessons.Course {
	c, _, err := lessons.Read(Files(), nil)
	if err != nil {
		panic(err) // the tests read the same files
	}
	return c
})

// Ours is the course as it comes. It is shared, and must not be changed.
func Ours() lessons.Course { return ours() }

// Load returns our course with the lessons in a folder, or as it comes if dir is empty. The notes are for whoever wrote them.
func Load(dir string) (c lessons.Course, notes []string, err error) {
	if dir == "" {
		return Ours(), nil, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, fmt.Errorf("the folder of lessons cannot be read: %w", err)
	}
	var own []lessons.File
	for _, entry := range entries {
		if isLesson(entry.Name()) {
			own = append(own, lessons.File{Folder: os.DirFS(dir), Dir: dir, Name: entry.Name()})
		}
	}
	if own == nil {
		return nil, nil, fmt.Errorf("%s holds no lesson, which is a file whose name ends in .md", dir)
	}
	return lessons.Read(Files(), own)
}

// isLesson passes over drafts, a README and editors' own files. It takes .MD and .markdown, so that they are refused aloud.
func isLesson(name string) bool {
	name = strings.ToLower(name)
	return (path.Ext(name) == ".md" || path.Ext(name) == ".markdown") && name != "readme.md" && !strings.ContainsAny(name[:1], "._~#")
}
