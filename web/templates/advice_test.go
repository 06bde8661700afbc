package templates

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/datasets/intake"
	"gradlab/internal/testkit"
)

func TestAdviceNamesFieldsAndLeavesUsersTextAlone(t *testing.T) {
	for text, want := range map[string]string{
		"set dates to dmy or mdy (--dates); or else":                  "set dates to dmy or mdy; or else",
		"--kernel, --lengthscales each and --likelihood add to it.":   "“Kernel”, “Lengthscales: each” and “Likelihood” add to it.",
		"--variance 1 overrules that.":                                "“Variance: 1” overrules that.",
		`In "a \" (--dates)", "--kernel" and "--" are words (--text)`: `In "a \" (--dates)", "--kernel" and "--" are words`,
	} {
		if got := WithoutFlags(text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// messagesIn returns the texts in a folder's code that have a flag after a word.
func messagesIn(t *testing.T, folder string) (messages []string) {
	hasFlag := regexp.MustCompile(`[a-z.;,] \(?--[a-z]`)
	testkit.Must(0, filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		ast.Inspect(testkit.Must(parser.ParseFile(token.NewFileSet(), path, nil, 0))(t), func(node ast.Node) bool {
			if literal, is := node.(*ast.BasicLit); is && literal.Kind == token.STRING {
				if text := testkit.Must(strconv.Unquote(literal.Value))(t); hasFlag.MatchString("a "+text) && !strings.HasPrefix(text, " --") {
					messages = append(messages, text)
				}
			}
			return true
		})
		return nil
	}))(t)
	return messages
}

func TestEveryMessageWithAFlagNamesAControlThatThePreviewHas(t *testing.T) {
	var controls string
	for _, onGrid := range []bool{false, true} {
		controls += testkit.Must(HTML(t.Context(), DataPreview(Preview{Columns: []PreviewColumn{}, OnGrid: onGrid})))(t)
	}
	var messages []string
	for _, folder := range []string{"datasets", "fit", "plan"} {
		messages = append(messages, messagesIn(t, "../../internal/"+folder)...)
	}
	if len(messages) < 30 {
		t.Fatalf("only %d messages were found", len(messages))
	}
	messages = append(messages, "start a smaller one, or give the server more with --memory", "or start afresh in another folder, with --data-dir")
	for _, message := range messages {
		shown := Sentence(message)
		if strings.Contains(shown, "--") {
			t.Errorf("a page would say: %s", shown)
		}
		for _, named := range regexp.MustCompile(`“([^:”]+)`).FindAllStringSubmatch(shown, -1) {
			if !strings.Contains(controls, ">"+named[1]) {
				t.Errorf("the preview has no %s for: %s", named[1], shown)
			}
		}
	}
}

func TestPagesOfferTheWindowsThatAFileIsReadWith(t *testing.T) {
	if !slices.Equal(windows, intake.Windows) {
		t.Errorf("got %q, want %q", windows, intake.Windows)
	}
}
