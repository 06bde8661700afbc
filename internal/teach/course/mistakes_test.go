package course

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"gradlab/internal/teach/lessons"
	"gradlab/internal/testkit"
)

func readAlone(name, text string) error {
	folder := fstest.MapFS{name: {Data: []byte(text)}, "big.png": {Data: make([]byte, 500_001)}}
	_, _, err := lessons.Read(nil, []lessons.File{{Folder: folder, Name: name}})
	return err
}

func TestAMistakeNamesItsFileAndLine(t *testing.T) {
	const header, spec = "---\ntitle: T\n---\n", "```json\n" + `{"dataset": "pima", "samplers": [{"name": "mgrad"}]}` + "\n```\n"
	const question = "::: question\nWhy?\n- [x] a\n- [ ] b\n:::\n"
	// Each has the line of its first mistake, and a part of the message.
	for text, want := range map[string]string{
		"":                                        "1: begins with three lines",
		"---\ntitle: T\n":                         "1: header is not closed",
		"---\nteaches: T\n---":                    "1: needs a line \"title",
		"---\ntitle: T\nteachs: x\n---":           "3: Did you mean teaches?",
		"---\ntitle: T\nNeeds: x\n---":            "3: small letters",
		"---\nformat: 2\nnew: x\n---":             "2: newer gradlab",
		"---\ntitle: T\nafter: nine\n---":         "3: no lesson \"nine\"",
		"---\ntitle: T\nafter: mine\n---":         "3: circle",
		"---\ntitle: T\nclaims: stepp\n---":       "3: Did you mean step?",
		header + "a\ncaf\xe9":                     "5: not UTF-8",
		header + "a\n\nb\nso $x is":               "7: formula is not closed",
		header + "\n```r\nx":                      "5: code is not closed",
		header + "\n<!-- x":                       "5: comment is not closed",
		header + "a\nsee [it](/lessons/mien)":     "5: no lesson \"mien\"",
		header + "a\n\n[it](/samplers/mgrd)":      "6: Did you mean mgrad?",
		header + "[it](/playgruond?left=pcn)":     "4: Did you mean playground?",
		header + "a\n![](https://x.org/a.png)":    "5: loads nothing from elsewhere",
		header + "![](../a.png)":                  "4: outside",
		header + "![](a.png)":                     "4: no file a.png",
		header + "![](big.png)":                   "4: 500,001 bytes",
		header + "::: exercize\n:::":              "4: Did you mean exercise?",
		header + "a\n:::":                         "5: closes nothing",
		header + "::: exercise\na\n" + question:   "4: not closed before the ::: question on line 6",
		header + "::: picture ration\n:::":        "4: Did you mean ratio?",
		header + "::: picture ratio\nlen: 1\n:::": "5: Did you mean lean?",

		header + "::: picture ratio\nlean: 1.01\n:::":                                          "5: from 0 to 1",
		header + "::: picture ratio\nlean: NaN\n:::":                                           "5: from 0 to 1",
		header + "::: picture ratio\n\nlean: 1\n:::":                                           "6: straight after",
		header + "::: picture ratio\nlean: 1\nlean: 0\n:::":                                    "6: on line 5 already",
		header + "::: picture repeats\nlog_repeats: 4\n:::":                                    "5: write 0.60",
		header + "::: picture own-curve\npoints: 1\n:::":                                       "5: pairs",
		header + "::: picture playground\nleft: nut\n:::":                                      "5: Did you mean nuts?",
		header + "::: picture playground\ntarget: ring\ny1: 1\n:::":                            "6: no setting \"y1\"",
		header + "::: picture playground\nleft: script\n:::":                                   "4: must follow",
		header + "::: picture playground\n```\ndef log_density(a, b):\n    return c\n```\n:::": "7: c",
		header + "::: script\n```\ndef step(here, delta):\n    return hear, 0\n```\n:::":       "7: hear is not defined",
		header + "::: script\n```\ndef step(here, delta):\n:::":                                "5: code is not closed",
		header + "::: question\nWhy?\n- [ ] a\n- [ ] b\n:::":                                   "4: no right choice",
		header + "::: question\nWhy?\n- [x] a\n- [x] b\n:::":                                   "7: one right choice",
		header + "::: question\nWhy?\n- [x] a\nreply\n- [ ] b\n:::":                            "7: indent its reply",
		header + question + question:                                                           "9: Make this one an exercise",
		header + "::: experiment\n" + spec + ":::\n" + question:                                "4: comes after it",
		header + "::: experiment\n```\n{\"dataset\": \"pima\",\n\"chain\": 2}\n```\n:::":       "7: unknown field",
		header + "::: experiment\nplots: acf, trase\n" + spec + ":::":                          "5: Did you mean trace?",
		header + "::: experiment\nplots: component\ncomponent: 9999\n" + spec + ":::":          "6: whole number from 1 to",
		header + "::: experiment\n```\n{\"dataset\": \"pima\",\n\"chains\" 2}\n```\n:::":       "7: not valid JSON",

		header + "::: experiment\n```\n{\"dataset\": \"pima\", \"samplers\": [\n{\"name\": \"pcn\"},\n{\"name\": \"mgrd\"}\n]}\n```\n:::": "8: mgrad",
	} {
		err := readAlone("mine.md", text)
		if err == nil {
			t.Errorf("%q has no mistake", text)
			continue
		}
		first, _, _ := strings.Cut(err.Error(), "\n")
		if line, words, _ := strings.Cut(want, " "); !strings.HasPrefix(first, "mine.md:"+line) || !strings.Contains(first, words) {
			t.Errorf("%q has\n%v\nand not %s", text, err, want)
		}
	}
	if err := readAlone("Week 1.md", header); err == nil || !strings.Contains(err.Error(), "Call it week-1.md") {
		t.Errorf("a bad name has %v", err)
	}
}

func FuzzAnyFileIsReadOrRefused(f *testing.F) {
	f.Add(string(testkit.Must(os.ReadFile("testdata/format-1/everything.md"))(f)))
	f.Add(string(testkit.Must(embedded.ReadFile("files/step.md"))(f)))
	f.Fuzz(func(t *testing.T, text string) {
		if err := readAlone("mine.md", text); err != nil && (!strings.HasPrefix(err.Error(), "mine.md:") || strings.HasPrefix(err.Error(), "mine.md:0")) {
			t.Error(err)
		}
	})
}
