package site

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gradlab/internal/testkit"
)

func filesIn(t *testing.T, dir string) (names []string) {
	testkit.Must(0, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		names = append(names, name)
		return err
	}))(t)
	return names[1:]
}

func TestANewSiteReplacesTheOldAndLeavesOtherFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "site")
	testkit.Must(0, checkFolder(dir))(t)
	testkit.Must(0, replace(dir, "1", files{"index.html": []byte("old"), "programs/1/worker": nil, "lessons/gone/index.html": nil}))(t)
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "lessons", "notes.pdf"), nil, 0o600))(t)
	testkit.Must(0, checkFolder(dir))(t)
	testkit.Must(0, replace(dir, "2", files{"index.html": []byte("new"), "programs/2/worker": nil}))(t)
	want := []string{"index.html", "lessons", "lessons/notes.pdf", "programs", "programs/2", "programs/2/worker", "site.json"}
	if got := filesIn(t, dir); !slices.Equal(got, want) {
		t.Errorf("the folder has %v, want %v", got, want)
	}
	testkit.ExpectText(t, "the front page", string(testkit.Must(os.ReadFile(filepath.Join(dir, "index.html")))(t)), "new")
}

func TestAFolderOfOtherFilesIsRefused(t *testing.T) {
	for name, refused := range map[string]bool{".git": false, "CNAME": false, "index.html": true, "site.json": true} {
		dir := t.TempDir()
		testkit.Must(0, os.WriteFile(filepath.Join(dir, name), []byte("{}"), 0o600))(t)
		if err := checkFolder(dir); (err != nil) != refused {
			t.Errorf("a folder with %s gives the error %v", name, err)
		}
	}
}
