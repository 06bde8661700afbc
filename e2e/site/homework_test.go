package site

import (
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"gradlab/e2e/browser"
	"gradlab/internal/cli"
	"gradlab/internal/testkit"
)

func TestHomeworkGoesFromItsPageToItsMarks(t *testing.T) {
	browser.OnBoth(t, func(t *testing.T, at *browser.Place) {
		const number, curve = "[data-exercise=bend] ", "[data-exercise=curve] "
		p := at.Open(t, "/lessons/shrinkage#exercises")
		p.Until(`document.querySelector("#hand-in .count").textContent`)
		browser.Eval[bool](p, `document.querySelector("#answer").open = true`)
		p.Press(number+"input", "10/9"+kb.Enter)
		p.UntilText(number+".mark", "Right.")
		p.Reach(curve + "[data-curve]")
		p.Until(`document.querySelector(%q)`, curve+".handle")
		p.Press(curve+".handle", kb.ArrowDown)
		p.UntilText("#hand-in [aria-current=true]", "2 of 3 answered")
		p.Click(curve + "[data-restart]")
		p.UntilText("#hand-in [aria-current=true]", "1 of 3 answered")

		p.Reload()
		p.ExpectValue(number+"input", "10/9")
		p.Click(curve + "[data-undo]")
		p.Click(curve + "[data-check]")
		p.UntilText(curve+".mark", "under the bar")
		p.Click("[data-download]")
		p.UntilText("#hand-in [role=status]", "Give your name")
		p.Set("#hand-in [name=name]", "=Zoë")
		name, file, _ := strings.Cut(p.Saved("[data-download]"), "\n")

		dir := t.TempDir()
		testkit.Must(0, os.WriteFile(filepath.Join(dir, name), []byte(file), 0o600))(t)
		var messages bytes.Buffer
		status := cli.Main([]string{"mark", dir, "--out", filepath.Join(dir, "marks.csv")}, io.Discard, &messages)
		marks, _ := os.ReadFile(filepath.Join(dir, "marks.csv"))
		if status != 0 || !regexp.MustCompile(`\n'=Zoë,.*homework-Zoë.json,.*,marked,1,0,4,.*under the bar`).Match(marks) {
			t.Errorf("exit %d, said %s, wrote %s", status, &messages, marks)
		}

		browser.Eval[bool](p, `window.confirm = () => true; document.querySelector("[data-clear]").click(); true`)
		p.ExpectValue(number+"input", "")
		browser.Eval[bool](p, `{ const chosen = new DataTransfer(), field = document.querySelector("#hand-in [type=file]");
			chosen.items.add(new File([%q], "a.json")); field.files = chosen.files; field.dispatchEvent(new Event("change")) }`, file)
		p.UntilText("#hand-in [role=status]", "Loaded 2 answers")
		p.ExpectValue(number+"input", "10/9")
	})
}

// The server's tests show that the course's public file, from which the site is made, does not depend on these.
func TestNoFileOfTheSiteHasAWithheldAnswer(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	dir := t.TempDir()
	testkit.Must(0, browser.WriteSite(dir, "--lessons", "internal/teach/homework/testdata/lessons"))(t)
	secret, asked := regexp.MustCompile(`quokka|0\.367879\b|0\.004321\b|0\.314159\b`), 0
	testkit.Must(0, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content := testkit.Must(os.ReadFile(path))(t)
		if unpacked, err := gzip.NewReader(bytes.NewReader(content)); err == nil {
			content = testkit.Must(io.ReadAll(unpacked))(t)
		}
		if found := secret.Find(content); found != nil {
			t.Errorf("%s has %s", path, found)
		}
		asked += bytes.Count(content, []byte("They give the peak its weight"))
		return nil
	}))(t)
	if asked == 0 {
		t.Error("the site lacks the lesson")
	}
}
