package course

import (
	"strings"
	"testing"
	"testing/fstest"

	"gradlab/internal/teach/homework"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

// fieldsOf reads exercises, the first of which opens on line 4.
func fieldsOf(exercises ...string) ([]homework.Field, error) {
	text := "---\ntitle: T\n---\n::: exercise\n" + strings.Join(exercises, "\n:::\n::: exercise\n") + "\n:::\n"
	c, _, err := lessons.Read(nil, []lessons.File{{Folder: fstest.MapFS{"a.md": {Data: []byte(text)}}, Name: "a.md"}})
	if err != nil {
		return nil, err
	}
	return c[0].Fields(), nil
}

func TestAMistakeInAnExercisesSettingsNamesItsLine(t *testing.T) {
	const number, script = "id: a\nnumber: 1\ntolerance: 0\n", "```python\ndef step(here, delta):\n    return here, 0\n```\n"
	for text, want := range map[string]string{
		"number: 1\ntolerance: 0\nQ":                     "4: needs an id",
		number + "Q\n:::\n::: exercise\n" + number + "Q": "11: needs an id of its own",
		"id: a\nQ":                                         "4: what does this exercise take",
		"id: a\nnumber: 1\nQ":                              "4: its tolerance",
		"id: a\nnumber: one\ntolerance: 0\nQ":              "6: write one number",
		"id: a\nnumber: 8,000\ntolerance: 0\nQ":            "6: two ways",
		"id: a\nnumber: 1\ntolerance: -1\nQ":               "7: negative",
		"id: a\nnumber: 40%\ntolerance: 1%\nQ":             "7: percentage point",
		number + "points: -1\nQ":                           "8: from 0 to 1000",
		number + "bar: 1\nQ":                               "8: has no bar",
		number + "Q\n- [x] a\n- [ ] b":                     "6: has no number",
		"id: a\nQ\n- [ ] a\n- [ ] b":                       "4: for the right one",
		"id: a\nQ\n- [x] a\n- [x] b":                       "8: one right choice",
		"id: a\nQ\n- [x] a\n- [ ] a":                       "8: there already",
		"id: a\ntakes: curve\nQ":                           "4: a data set and a bar",
		"id: a\ntakes: curve\ndataset: mnist\nbar: 1\nQ":   "7: no data set",
		"id: a\ntakes: curve\ndataset: pima\nbar: 0\nQ":    "8: above 0",
		"id: a\ntakes: script\nsampler: hmc\nQ":            "7: cannot tell",
		"id: a\ntakes: script\nQ\n" + script + script:      "12: has one script",
		number + "\nwithhold: yes\nQ":                      "9: students would see",
		number + "Withhold: yes\nQ":                        "8: students would see",
		"withhold: yes\n\nnumber: 1\nQ":                    "7: students would see",
		number + "withhold: yes\nQ\n:: answer\nIt is one.": "10: students would see",
		"id: a\nwithhold: yes\nQ\n-[x] a":                  "8: students would see",
	} {
		line, words, _ := strings.Cut(want, ": ")
		if _, err := fieldsOf(text); err == nil || !strings.Contains(err.Error(), "a.md:"+line+": ") || !strings.Contains(err.Error(), words) {
			t.Errorf("%q: want %s, got %v", text, want, err)
		}
	}
}

func TestAToleranceMayBeAShare(t *testing.T) {
	if key := testkit.Must(fieldsOf("id: a\nnumber: -200\ntolerance: 2%\nQ"))(t)[0].Key; key.Number != -200 || key.Tolerance != 4 {
		t.Errorf("the key is %+v", key)
	}
}

func TestAWordingFollowsTheQuestionAndNeverItsKey(t *testing.T) {
	f := testkit.Must(fieldsOf(
		"id: a\nWhich is it?\n- [x] this\n- [ ] that",
		"id: b\npoints: 2\nwithhold: yes\n\nWhich\nis it?\n\n- [x] that\n  A reply.\n- [ ] this\n::: answer\nThat.",
		"id: c\nWhich was it?\n- [x] this\n- [ ] that",
		"id: d\nWhich is it?\n- [x] this\n- [ ] the other",
	))(t)
	if f[0].Wording != f[1].Wording || f[0].Wording == f[2].Wording || f[0].Wording == f[3].Wording {
		t.Errorf("the fields are %+v", f)
	}
}
