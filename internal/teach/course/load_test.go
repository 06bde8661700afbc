package course

import (
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

// load takes files' names, each with its text.
func load(t *testing.T, files ...string) (lessons.Course, []string, error) {
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		testkit.Must(0, os.MkdirAll(filepath.Join(dir, filepath.Dir(file[0])), 0o700))(t)
		testkit.Must(0, os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o600))(t)
	}
	return Load(dir)
}

func lessonIn(t *testing.T, name string, files ...string) lessons.Lesson {
	t.Helper()
	c, _, err := load(t, files...)
	l, _, found := c.Find(name)
	if !found {
		t.Fatal(err)
	}
	return l
}

func copyOf(t *testing.T, name string, changes ...string) string {
	return strings.NewReplacer(changes...).Replace(string(testkit.Must(fs.ReadFile(embedded, "files/"+name+".md"))(t)))
}

func sample(t *testing.T) lessons.Course {
	c, notes, err := Load("testdata/format-1")
	if err != nil || notes != nil {
		t.Fatal(err, notes)
	}
	return c
}

const bareHeader = "---\ntitle: T\n---\n"

func TestLessonsThatArePassedOverAreNamed(t *testing.T) {
	strays := []string{"step.md.txt", bareHeader, "week1/b.md", bareHeader, "_old/c.md", "", "figures/README.md", "", "notes.txt", "", ".txt", ""}
	_, notes, err := load(t, append(strays, "a.md", bareHeader)...)
	if err != nil || len(notes) != 2 || !strings.HasSuffix(notes[0], "Call it step.md.") || !strings.Contains(notes[1], "week1: passed over") {
		t.Errorf("the notes are %q, with %v", notes, err)
	}
	if _, _, err := load(t, strays...); err == nil || !strings.Contains(err.Error(), "subfolders") {
		t.Errorf("with no other lesson: %v", err)
	}
}

// Slides have these names in their addresses.
func TestAPictureKeepsItsNamesWhenAnotherIsPutBeforeIt(t *testing.T) {
	const twice = "::: picture ratio\nluck: 0.1\n:::\n::: picture ratio\n:::\n"
	for _, before := range []string{"", "::: picture cap\n:::\n"} {
		parts := lessonIn(t, "a", "a.md", bareHeader+before+twice).Parts()
		if last := parts[len(parts)-1].Picture; last.Variant != "ratio_a_2" || last.Suffix != "_2" {
			t.Errorf("after %q it is %+v", before, last)
		}
	}
}

func TestFilesOfTheFirstFormatOpenWhole(t *testing.T) {
	c := sample(t)
	l, place, _ := c.Find("everything")
	if place != 1 || !c[2].Sweeps || c[2].HasQuestion() || l.Title != "Everything: a sample of format 1" || !strings.HasSuffix(l.Teaches, "hold. It never changes, so that such files keep opening.") {
		t.Errorf("lesson %d is %q: %q", place+1, l.Title, l.Teaches)
	}
	if len(l.Choices) != 3 || l.Answer != 1 || l.Choices[2].Inline() != "&gt; 1?" || l.Per != "products" || l.View.Encode() != "component=3" || len(l.Plots) != 2 {
		t.Errorf("the question is %v, and the plots %v at %v", l.Choices, l.Plots, l.View)
	}
	if s := l.Before[4].Script; s.Name != "everything-1" || s.Task != "metropolis" || !strings.HasSuffix(s.Start, ", 0\n") || s.Solution == "" {
		t.Errorf("the script is %+v", s)
	}
	if !slices.Equal(l.Before[5].Exercises, []int{0}) || !l.After[0].HasExperiment || !slices.Equal(l.After[1].Exercises, []int{1}) {
		t.Errorf("the parts after the question are %+v", l.After)
	}
	all := l.Needs.HTML + l.Next.HTML + l.Before[0].Text.HTML + l.Replies[0].HTML
	for _, want := range []string{
		`<a href="/lessons/step">Lesson 4</a>`, `<a href="/lessons/step">lesson 4</a>`, `<a href="/challenge">`, `<img src="data:image/svg+xml;base64,PHN2Zy`,
		"<code>&lt;!-- this --&gt;</code>, and this.", "## No heading\n::: picture nothing", "<p>A second paragraph.</p>",
	} {
		if !strings.Contains(all, want) {
			t.Errorf("want %s in %s", want, all)
		}
	}
}

func TestThePublicCourseIsTheSameWithoutItsComments(t *testing.T) {
	c := sample(t)
	file := c.Public()
	public := testkit.Must(lessons.ReadPublic(file))(t)
	if strings.Contains(string(file), "remark") || string(public.Public()) != string(file) {
		t.Error("the file has a comment, or changes when it is read")
	}
	for i, l := range c {
		if (l.Claims == nil) != (public[i].Claims == nil) || (l.Worked == nil) != (public[i].Worked == nil) {
			t.Errorf("%s has other claims", l.Name)
		}
		for j, part := range l.Parts() {
			if d := public[i].Parts()[j].Demo; d.Name != part.Demo.Name || !reflect.DeepEqual(d.Settings(), part.Demo.Settings()) {
				t.Errorf("%s has %s for %s", l.Name, d.Name, part.Demo.Name)
			}
		}
	}
}

func TestTheSamePictureTwiceHasTwoSetsOfControls(t *testing.T) {
	c := sample(t)
	first, _ := c.Demo(c[1].Before[0].Demo.Name)
	second, _ := c.Demo(c[1].Before[1].Demo.Name)
	page := url.Values{"luck": {"0.9"}, "from_x_2": {"2"}}
	for want, got := range map[string]demos.Picture{"lean=0.5&luck=0.9": first.Show(page), "to_x=0.8&from_x=2": second.Show(page)} {
		if plain := demos.Ratio.Show(testkit.Must(url.ParseQuery(want))(t)); !reflect.DeepEqual(got, plain) {
			t.Errorf("at %s it says %q, not %q", want, got.Figures[0].Note, plain.Figures[0].Note)
		}
	}
	curve := c[1].Before[2].Demo
	if !reflect.DeepEqual(curve.Show(nil).Figures[1], demos.OwnCurve.Show(url.Values{"points": {"0.01:0.001,1:0.01"}}).Figures[1]) {
		t.Error("the curve does not start from its points")
	}
}

func TestLessonsGoWhereTheirHeadersSay(t *testing.T) {
	file := func(place string) string { return "---\ntitle: T\n" + place + "\n---\n" }
	c, _, err := load(t, "z.md", file(""), "b.md", file("after: model"), "a.md", file("after: model"), "c.md", file("after: a"), "first.md", file("before: model"),
		"reading.md", file(""), "failures.md", file("before: step"), "README.md", "", "_draft.md", "", ".#a.md", "", "notes.txt", "")
	var got []string
	for _, l := range c {
		got = append(got, l.Name)
	}
	if order := strings.Join(got, " "); !strings.HasPrefix(order, "first model a c b failures step reading convergence") || !strings.HasSuffix(order, "paths write z") {
		t.Fatal(order, err)
	}
	if step, _, _ := c.Find("step"); !strings.Contains(step.Needs.HTML, ">lesson 2<") || c[7].Title != "T" {
		t.Errorf("step needs %s", step.Needs.HTML)
	}
}

func TestALinkFindsItsHeading(t *testing.T) {
	l := lessonIn(t, "mine", "mine.md", "---\ntitle: T\n---\n## Why *not*?\n[a](#why-not-1) [b](step.md#do-it-again-and-again) [c](#question)\n### Why not\n")
	for _, want := range []string{`<h2 id="section-why-not">`, `<h3 id="section-why-not-1">`, `"#section-why-not-1"`, `"/lessons/step#section-do-it-again-and-again"`, `"#question"`} {
		if all := l.Before[0].Heading.HTML + l.Before[0].Text.HTML; !strings.Contains(all, want) {
			t.Errorf("want %s in %s", want, all)
		}
	}
}

func TestACopyKeepsOnlyTheClaimsAndVotesThatStillApply(t *testing.T) {
	for name, c := range map[string]struct {
		changes       []string
		claims, votes bool
	}{
		"from Windows":      {[]string{"---\ntitle", "\ufeff---\r\ntitle", "\n", "\r\n"}, true, true},
		"at another pace":   {[]string{`"pace": 2000`, "\n\"pace\":0"}, true, true},
		"with one sampler":  {[]string{`, {"name": "rwm"}`, ""}, false, true},
		"with fewer chains": {[]string{`"chains": 4`, `"chains": 1`}, false, true},
		"with a new choice": {[]string{"- [x]", "- [ ] Neither\n- [x]"}, true, false},
	} {
		course, notes, err := load(t, "convergence.md", copyOf(t, "convergence", c.changes...))
		l, _, _ := testkit.Must(lessons.ReadPublic(course.Public()))(t).Find("convergence")
		if err != nil || l.Worked == nil || (l.Claims != nil) != c.claims || (notes == nil) != c.claims || (l.PollKey == l.Name) != c.votes {
			t.Errorf("%s, its votes go by %q, with the notes %q: %v", name, l.PollKey, notes, err)
		}
	}
	if l := lessonIn(t, "mine", "mine.md", copyOf(t, "prior")); l.Claims == nil {
		t.Error("a copy under another name has lost its claims")
	}
}

func TestTheManualsExampleLoads(t *testing.T) {
	manual := string(testkit.Must(os.ReadFile("../../../docs/lessons.md"))(t))
	example := strings.Split(manual, "````")[1]
	l := lessonIn(t, "steps", "steps.md", strings.TrimPrefix(example, "markdown\n"))
	if !l.HasQuestion() || l.Experiment == nil || l.Exercises == nil {
		t.Errorf("it is %+v", l)
	}
}
