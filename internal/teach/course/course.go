// Package course holds our lessons' files, and adds a lecturer's to them.
//
// The browser's programs must not import it: a lecturer's copy of a lesson may withhold answers that ours gives.
package course

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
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
		} else if why := overlooked(dir, entry); why != "" {
			notes = append(notes, filepath.Join(dir, entry.Name())+": passed over, since "+why)
		}
	}
	if own == nil {
		return nil, nil, errors.New(strings.Join(append([]string{dir + " holds no lesson, which is a file whose name ends in .md"}, notes...), "\n"))
	}
	c, more, err := lessons.Read(Files(), own)
	return c, append(notes, more...), err
}

// overlooked says why something that was likely meant for the course is not in it. An answer that it withholds would
// otherwise be published unnoticed, in the built-in lesson that it was to replace.
func overlooked(dir string, entry fs.DirEntry) string {
	if name, asText := strings.CutSuffix(strings.ToLower(entry.Name()), ".txt"); asText && isLesson(name) {
		return "its name ends in .txt, which Windows may hide. Call it " + name + "."
	}
	if entry.IsDir() && !isHidden(entry.Name()) {
		inside, _ := os.ReadDir(filepath.Join(dir, entry.Name())) // one that cannot be read has nothing to mention
		if slices.ContainsFunc(inside, func(e fs.DirEntry) bool { return isLesson(e.Name()) }) {
			return "lessons are not looked for in subfolders. Move them up, or begin its name with _."
		}
	}
	return ""
}

func isHidden(name string) bool { return strings.IndexAny(name, "._~#") == 0 }

// isLesson passes over drafts, a README and editors' own files. It takes .MD and .markdown, so that they are refused aloud.
func isLesson(name string) bool {
	name = strings.ToLower(name)
	return (path.Ext(name) == ".md" || path.Ext(name) == ".markdown") && name != "readme.md" && !isHidden(name)
}
