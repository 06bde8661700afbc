package server

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"gradlab/internal/testkit"
	"gradlab/web/static"
)

func siteFor(prefix string) fstest.MapFS {
	files := fstest.MapFS{"site.json": {Data: fmt.Appendf(nil, `{"build": "b1", "static": %q}`, prefix)}}
	for _, name := range append([]string{"course.json.gz"}, stagePrograms...) {
		files["programs/b1/"+name] = &fstest.MapFile{Data: []byte(name)}
	}
	return files
}

func TestOnlyStudentsAreOfferedTheSitesProgramsAndNobodyItsLessons(t *testing.T) {
	s := openSite(t, t.TempDir(), joinCode, Config{Site: testkit.Must(OpenSite(siteFor(static.Prefix())))(t)})
	student, teacher := s.Join(joinCode), s.teacher()
	testkit.ExpectText(t, "a student's stage", student.Expect(200, "GET", "/", "").Body, `content="/programs/b1/"`)
	if strings.Contains(teacher.Expect(200, "GET", "/", "").Body, "/programs/") {
		t.Error("the teacher's stage would leave the server, where the class follows it")
	}
	student.Expect(200, "GET", "/programs/b1/worker.wasm.gz", "")
	student.Expect(404, "GET", "/programs/b0/worker.wasm.gz", "")
	student.Expect(404, "GET", "/programs/b1/course.json.gz", "")
	s.Browser().Expect(303, "GET", "/programs/b1/worker.wasm.gz", "")
}

func TestASiteOfAnotherVersionOrWithoutItsProgramsIsRefused(t *testing.T) {
	partial := siteFor(static.Prefix())
	delete(partial, "programs/b1/worker.wasm.gz")
	for want, files := range map[string]fstest.MapFS{"another version": siteFor("/static/0/"), "worker.wasm.gz": partial, "site.json": {}} {
		_, err := OpenSite(files)
		testkit.ExpectText(t, "the refusal", fmt.Sprint(err), want)
	}
}
