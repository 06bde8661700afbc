package course

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/teach/glossary"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/prose"
	"gradlab/internal/testkit"
)

var fencedCode = regexp.MustCompile("(?s)```.*?```")

// texts has all that a lesson says, but for its claims.
func texts(l lessons.Lesson) []string {
	all := []string{l.Title, l.Teaches}
	for _, text := range slices.Concat([]prose.Text{l.Needs, l.Question, l.Next}, l.Choices, l.Replies) {
		all = append(all, text.Source)
	}
	for _, part := range l.Parts() {
		all = append(all, part.Heading.Source, part.Text.Source)
		for _, panel := range part.Demo.Panels {
			all = append(all, panel.Title, panel.Help)
		}
		for _, c := range part.Demo.Controls {
			all = append(all, c.Label)
		}
		if part.Demo.Name != "" {
			for _, f := range part.Demo.Show(nil).Figures {
				all = append(all, f.X.Title, f.Y.Title, f.Note)
			}
		}
	}
	for _, e := range l.Exercises {
		all = append(all, e.Task.Source, fencedCode.ReplaceAllString(e.Answer.Source, ""))
	}
	return all
}

// vocabulary reads a text as the glossary's entries, and the words that are left.
type vocabulary struct {
	entries map[string]glossary.Entry
	pattern *regexp.Regexp
}

var glossaryWords = func() vocabulary {
	v, spellings := vocabulary{entries: map[string]glossary.Entry{}}, []string{}
	for _, e := range glossary.All {
		for _, spelling := range e.Spellings() {
			if e.Kind != glossary.Symbol {
				spelling = strings.ToLower(spelling)
			}
			if len(spelling) > 1 && spelling != "curve" { // which is a plain word too
				spellings = append(spellings, regexp.QuoteMeta(spelling))
			}
			v.entries[spelling] = e
		}
	}
	slices.SortFunc(spellings, func(a, b string) int { return len(b) - len(a) })
	// The glossary's spellings come first, and end where a word does.
	v.pattern = regexp.MustCompile(`(?i)(` + strings.Join(spellings, "|") + `)(?:s|'s|s')?(?:[^\pL'-]|$)|(\pL[\pL'-]*)`)
	return v
}()

var numberEndings = regexp.MustCompile(`\d(e-?\d+|'s)`)

func (v vocabulary) read(text string) (entries []glossary.Entry, others []string) {
	for _, symbol := range prose.Symbols(text) {
		if e, known := v.entries[symbol]; known {
			entries = append(entries, e)
		} else {
			others = append(others, "$"+symbol+"$")
		}
	}
	for _, match := range v.pattern.FindAllStringSubmatch(numberEndings.ReplaceAllString(prose.Plain(text), ""), -1) {
		word := strings.TrimSuffix(strings.TrimSuffix(match[1]+match[2], "'s"), "'")
		e, known := v.entries[word]
		if !known {
			e, known = v.entries[strings.ToLower(word)]
		}
		if word = strings.ToLower(word); known && word != "a" && word != "curve" {
			entries = append(entries, e)
		} else {
			others = append(others, word)
		}
	}
	return entries, others
}

func placeOf(lesson string) int {
	_, place, _ := Ours().Find(lesson)
	return place
}

// testdata/plain-words.txt has the words that need no explaining. Any other must be the glossary's.
func checkWords(t *testing.T, l lessons.Lesson, texts []string) {
	t.Helper()
	plain := strings.Fields(string(testkit.Must(os.ReadFile("testdata/plain-words.txt"))(t)))
	for _, text := range texts {
		entries, others := glossaryWords.read(text)
		for _, word := range others {
			if !slices.Contains(plain, word) {
				t.Errorf("%s has %q, which is neither in the glossary nor a plain word", l.Name, word)
			}
		}
		for _, e := range entries {
			untaught := e.Lesson == "" && (e.Kind == glossary.Term || e.Kind == glossary.Symbol)
			if untaught || placeOf(e.Lesson) > placeOf(l.Name) {
				t.Errorf("%s has %q before it is taught: %.70s", l.Name, e.Term, text)
			}
		}
	}
}

func TestEveryTermAndSymbolIsInTheGlossaryAndTaughtBeforeItIsUsed(t *testing.T) {
	for _, l := range Ours() {
		checkWords(t, l, texts(l))
	}
}

func TestTheGlossaryNamesTheLessonThatHasEachTermInBold(t *testing.T) {
	taught := map[string]string{}
	for _, l := range Ours() {
		for _, part := range l.Parts() {
			for _, bold := range prose.Bold(part.Text.Source) {
				entries, others := glossaryWords.read(bold)
				if len(entries) != 1 || others != nil {
					t.Fatalf("%s has %q in bold, which is not one term", l.Name, bold)
				}
				taught[entries[0].Term] = l.Name
			}
		}
	}
	for _, e := range glossary.All {
		if e.Kind != glossary.Symbol && taught[e.Term] != e.Lesson {
			t.Errorf("%q is taught in %q, but the glossary says %q", e.Term, taught[e.Term], e.Lesson)
		}
	}
}
