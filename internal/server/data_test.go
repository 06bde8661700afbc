package server

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

// filesWith lists the files of a data folder that hold some text.
func filesWith(t *testing.T, dir, text string) (found []string) {
	testkit.Must(0, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		// A folder, or a file that has just been removed, reads as empty.
		if content, _ := os.ReadFile(path); bytes.Contains(content, []byte(text)) {
			found = append(found, entry.Name())
		}
		return err
	}))(t)
	return found
}

func addWaitingFile(c testkit.Client, upload string) (name string) {
	return strings.TrimPrefix(c.Expect(303, "POST", upload, "").Header.Get("Location"), "/?dataset=")
}

func TestRemovingADataSetLeavesNothingOfItsFile(t *testing.T) {
	dir := t.TempDir()
	c := openSite(t, dir, joinCode, Config{}).Join(joinCode)
	rows := "id,x,salary\n"
	for i := range 40 {
		rows += fmt.Sprintf("Ann Smith %d,%d,%d.5\n", i, i, i%7)
	}
	upload, other := c.Expect(303, "POST", "/data", rows).Header.Get("Location"), c.Expect(303, "POST", "/data", someRows).Header.Get("Location")
	name := addWaitingFile(c, upload)
	if filesWith(t, dir, "Ann Smith") == nil {
		t.Fatal("the file is not stored as it came")
	}
	c.Expect(204, "DELETE", "/api/data/"+name, "")
	c.Expect(404, "GET", upload, "")
	c.Expect(200, "GET", other, "")
	if left := append(filesWith(t, dir, "Ann Smith"), filesWith(t, dir, "salary")...); left != nil {
		t.Errorf("it is still in %v", left)
	}
}

func TestRemovingADataSetOfEveryFormatRemovesItsFile(t *testing.T) {
	testkit.Long(t)
	for version := 1; version <= store.Version(); version++ {
		dir, k := copyKept(t, version)
		c := openSite(t, dir, joinCode, Config{}).With("Cookie", k.Cookie)
		// Before format 4, the data set that was there takes every waiting file of its file's name.
		name := k.Dataset
		if version >= 4 {
			name = addWaitingFile(c, k.Upload)
		}
		c.Expect(204, "DELETE", "/api/data/"+name, "")
		c.Expect(404, "GET", k.Upload, "")
		if left := filesWith(t, dir, someRows); left != nil {
			t.Errorf("format %d: it is still in %v", version, left)
		}
	}
}

func TestTheTeacherRemovesStudentsDataSetsAndAStudentOnlyTheirOwn(t *testing.T) {
	s := newClass(t)
	ann, bob, stranger, teacher := s.Join(joinCode), s.Join(joinCode), s.Join(joinCode), s.teacher()
	name := ann.Upload(someRows)
	address := "/api/data/" + name
	expectListedTo := func(want string) {
		t.Helper()
		got := ""
		for i, c := range []testkit.Client{ann, bob, teacher} {
			if strings.Contains(c.Expect(200, "GET", "/data", "").Body, name) {
				got += []string{"ann ", "bob ", "teacher "}[i]
			}
		}
		if got = strings.TrimSpace(got); got != want {
			t.Errorf("it is listed to %q, want %q", got, want)
		}
	}
	bob.Upload(someRows)
	stranger.Expect(204, "DELETE", address, "") // which does not tell that others have it

	teacher.Upload(someRows)
	teacher.Expect(204, "DELETE", address, "")
	teacher.Expect(404, "POST", "/data/sets/"+name+"/remove", "")
	expectListedTo("ann bob")

	ann.Expect(204, "POST", address+"/share", "")
	bob.Expect(204, "POST", address+"/share", "")
	stranger.Expect(403, "DELETE", address, "")
	teacher.Expect(204, "POST", address+"/unshare", "")
	expectListedTo("ann bob")

	teacher.Expect(204, "DELETE", address, "")
	expectListedTo("")
	ann.Expect(204, "DELETE", address, "")
}
