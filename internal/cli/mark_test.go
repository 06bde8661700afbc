package cli

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/teach/course"
	"gradlab/internal/teach/homework"
	"gradlab/internal/testkit"
)

// inMarkingFolder moves to a new folder, which has the lessons "mine" and an empty folder "in".
func inMarkingFolder(t *testing.T) {
	lessons := os.DirFS(testkit.Must(filepath.Abs("../teach/homework/testdata/lessons"))(t))
	t.Chdir(t.TempDir())
	testkit.Must(0, os.CopyFS("mine", lessons))(t)
	testkit.Must(0, os.Mkdir("in", 0o700))(t)
}

// handIn is a file that answers the lessons as they are now. Each answer reads "lesson/exercise=text".
func handIn(t *testing.T, name, id string, answers ...string) string {
	c, _, err := course.Load("mine")
	list := []homework.Answer{}
	for _, answer := range answers {
		var a homework.Answer
		place, text, _ := strings.Cut(answer, "=")
		a.Lesson, a.Exercise, _ = strings.Cut(place, "/")
		l, _, _ := c.Find(a.Lesson)
		for _, f := range l.Fields() {
			if f.ID == a.Exercise {
				a.Wording = f.Wording
			}
		}
		a.Text = text
		list = append(list, a)
	}
	file := map[string]any{"format": "gradlab-homework", "version": 1, "name": name, "student_id": id, "answers": list, "marks": 100}
	return string(testkit.Must(json.Marshal(testkit.Must(file, err)(t)))(t))
}

// marksOf runs gradlab mark, and returns the cells by their file's name and their column's.
func marksOf(t *testing.T, arguments string, status int) (marks map[string]map[string]string, messages string) {
	t.Helper()
	code, out, messages := gradlab("mark --out marks.csv " + arguments)
	if code != status || out != "" {
		t.Fatalf("exit %d, printed %q, said %s", code, out, messages)
	}
	cells := cellsOf(t, "marks.csv")
	marks = map[string]map[string]string{}
	for _, line := range cells[1:] {
		row := map[string]string{}
		for i, column := range cells[0] {
			row[column] = line[i]
		}
		marks[filepath.Base(row["file"])] = row
	}
	return marks, messages
}

// expectCells takes each column's whole text, or after a ~, a part of it.
func expectCells(t *testing.T, row, want map[string]string) {
	t.Helper()
	for column, text := range want {
		got, found := row[column]
		if part, partly := strings.CutPrefix(text, "~"); !found || got != text && (!partly || !strings.Contains(got, part)) {
			t.Errorf("%s has %q under %s, and not %q", row["file"], got, column, text)
		}
	}
}

type cellsWanted = map[string]string

// The file was downloaded from a browser, and never changes.
func TestAHandInOfVersion1IsMarkedAlikeEachTime(t *testing.T) {
	testkit.Long(t)
	kept := contentOf(t, "../teach/homework/testdata/version-1.json")
	inMarkingFolder(t)
	marks, _ := marksOf(t, "--lessons mine "+write(t, "a.json", kept), 0)
	expectCells(t, marks["a.json"], cellsWanted{
		"name": "Zoë Müller", "status": "marked", "marks": "6", "undecided": "0", "out_of": "9", "notes": "", "week3/ratio": "1", "week3/repeats": "2",
		"week3/curve": "0", "week3/curve reason": "~under the bar", "week3/walk": "3", "week3/third": "0", "week3/third answer": "“1/4”", "week3/third reason": "~The key is 0.333",
	})
	first := contentOf(t, "marks.csv")
	if marksOf(t, "--lessons mine a.json", 0); contentOf(t, "marks.csv") != first {
		t.Errorf("the marks were %s", first)
	}
}

func TestADamagedFileIsNamedAndTheRestAreMarked(t *testing.T) {
	inMarkingFolder(t)
	good := handIn(t, "Ann", "", "week3/ratio=36.8%")
	damaged := map[string][2]string{
		"cut.json": {good[:len(good)-9], "cut short"}, "empty.json": {"", "empty"}, "other.json": {`{"a": 1}`, "not a file of answers"},
		"huge.json":  {good + strings.Repeat(" ", homework.MostBytes), "over 1 MiB"},
		"later.json": {strings.Replace(good, `"version":1`, `"version":2`, 1), "version 2"},
		"typed.txt":  {strings.Replace(good, `"36.8%"`, "0.368", 1), "not of the kind"},
		"twice.json": {handIn(t, "Bo", "", "week3/ratio=1", "week3/ratio=0.368"), "two answers"},
		"deep.json":  {`{"format": "gradlab-homework", "a":` + strings.Repeat("[", 1e5), "no longer JSON"},
		"bad.zip":    {"PK", "as a zip"},
	}
	for name, file := range damaged {
		write(t, "in/"+name, file[0])
	}
	testkit.Must(0, os.Mkdir("in/Ann_123_file", 0o700))(t)
	write(t, "in/Ann_123_file/renamed.txt", "\ufeff"+good)
	write(t, "in/index.html", "<html>")
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, content := range map[string]string{"Cy/\x1b[2Jzipped.json": handIn(t, "Cy", "", "week3/third=1/3"), "__MACOSX/._zipped.json": "?"} {
		fmt.Fprint(testkit.Must(archive.Create(name))(t), content)
	}
	write(t, "all.zip", testkit.Must(&packed, archive.Close())(t).String())

	marks, messages := marksOf(t, "--lessons mine in all.zip in/cut.json", needsALook)
	for name, file := range damaged {
		expectCells(t, marks[name], cellsWanted{"status": "damaged", "marks": "", "notes": "~" + file[1]})
		if strings.Count(messages, name+": Not marked.") != 1 {
			t.Errorf("%s is not named once in %s", name, messages)
		}
	}
	expectCells(t, marks["renamed.txt"], cellsWanted{"status": "marked", "marks": "1", "week3/walk": "0", "week3/walk reason": "No answer."})
	expectCells(t, marks["?[2Jzipped.json"], cellsWanted{"status": "marked", "marks": "1"})
	if len(marks) != len(damaged)+2 || !strings.Contains(messages, "index.html: passed over") {
		t.Errorf("%d rows; said %s", len(marks), messages)
	}
}

func TestNamesakesKeepTheirRowsAndTheirTextStaysText(t *testing.T) {
	inMarkingFolder(t)
	for name, file := range map[string]string{
		"first": handIn(t, "Ann Lee", "", "week3/ratio=1"), "second": handIn(t, " ann  lee", "", "week3/ratio=0.368"),
		"kim1": handIn(t, "Kim", "1", "week3/ratio=1"), "kim2": handIn(t, "Kim", "2", "week3/ratio=1"), "copy": handIn(t, "K.", "2", "week3/ratio=1"),
		"formula": handIn(t, "\n=SUM(A1)", "@id", "week3/ratio==1+1", "week3/walk=-cmd|' /C calc'!A0"), "nobody": handIn(t, "", "", "week3/ratio=1"),
	} {
		write(t, "in/"+name, file)
	}
	marks, _ := marksOf(t, "--lessons mine in", needsALook)
	expectCells(t, marks["first"], cellsWanted{"status": "look", "marks": "0", "notes": "~second (other answers)"})
	expectCells(t, marks["second"], cellsWanted{"status": "look", "marks": "1"})
	expectCells(t, marks["kim1"], cellsWanted{"status": "marked"})
	expectCells(t, marks["kim2"], cellsWanted{"notes": "~copy (the same answers)"})
	expectCells(t, marks["nobody"], cellsWanted{"notes": "It has no name."})
	expectCells(t, marks["formula"], cellsWanted{
		"name": "'=SUM(A1)", "student_id": "'@id", "week3/ratio": "", "undecided": "1", "week3/ratio answer": "“=1+1”", "week3/walk answer": "~'-cmd", "week3/walk": "0",
	})
}

func TestAChangedLessonFailsNobody(t *testing.T) {
	inMarkingFolder(t)
	write(t, "in/a", handIn(t, "A", "", "week3/ratio=0.5", "week3/repeats=They give the peak its weight", "week3/third=1/3", "step/ratio=0.41"))
	write(t, "in/b", handIn(t, "B", "", "week3/ratio=0.368", "week3/repeats=They shorten burn-in"))

	marks, messages := marksOf(t, "in", needsALook)
	expectCells(t, marks["a"], cellsWanted{"status": "look", "step/ratio": "1", "notes": "~no such exercise: “week3/ratio”"})
	expectCells(t, marks["b"], cellsWanted{"status": "look", "marks": ""})
	if !strings.Contains(messages, "--lessons DIR") {
		t.Errorf("a forgotten --lessons is told %s", messages)
	}

	const block = "::: exercise\n"
	parts := strings.Split(contentOf(t, "mine/week3.md"), block)
	parts[1], parts[5] = parts[5], parts[1]
	write(t, "mine/week3.md", strings.Join(parts, block))
	marks, _ = marksOf(t, "--lessons mine in", 0)
	expectCells(t, marks["a"], cellsWanted{"marks": "4", "step": "1", "week3": "3", "out_of": "11"})

	write(t, "mine/week3.md", strings.NewReplacer("proposes 1.5", "proposes 2", "They shorten", "They cut", "id: third", "id: fifth").Replace(contentOf(t, "mine/week3.md")))
	marks, _ = marksOf(t, "--lessons mine --only week3 in", needsALook)
	expectCells(t, marks["a"], cellsWanted{"marks": "2", "undecided": "1", "out_of": "9", "week3/ratio": "", "week3/ratio reason": "~another wording", "notes": "~“week3/third”"})
	expectCells(t, marks["b"], cellsWanted{"status": "look", "week3/ratio": "1", "week3/repeats": "", "week3/repeats reason": "~not among the choices"})
}

func TestMarkRefusesBeforeItWrites(t *testing.T) {
	inMarkingFolder(t)
	file := write(t, "a.json", handIn(t, "A", "", "step/ratio=0.41"))
	for line, cause := range map[string]string{
		"a.json": "--out", "in --out m.csv": "no file of answers", "a.json gone.json --out m.csv": "gone.json", "a.json --out a.json": "overwrite",
		"a.json --only week3 --out m.csv": "the lessons that take answers are", "a.json --lessons in --out m.csv": "holds no lesson",
	} {
		expectRefusal(t, "mark "+line, cause)
	}
	if _, err := os.Stat("m.csv"); err == nil || !json.Valid([]byte(contentOf(t, file))) {
		t.Error("a refused command wrote")
	}
}
