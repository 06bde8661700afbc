package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func pages(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, path := range append(testkit.Must(filepath.Glob("*.md"))(t), "../README.md") {
		texts[path] = string(testkit.Must(os.ReadFile(path))(t))
	}
	return texts
}

func matches(pattern, text string) (groups []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

// anchorOf is the id that GitHub gives a heading.
func anchorOf(heading string) string {
	return strings.ReplaceAll(regexp.MustCompile(`[^\pL\pN -]`).ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
}

func anchorsIn(text string) (anchors []string) {
	for _, heading := range matches(`(?m)^#+ ([^\r\n]+)`, text) {
		anchors = append(anchors, anchorOf(heading))
	}
	return anchors
}

// markdownSample is Markdown that the manual shows as code, whose links lead nowhere.
var markdownSample = regexp.MustCompile("(?s)````markdown.*?````|`!?\\[[^`\n]*`")

func TestTheManualsLinksAndTasksExist(t *testing.T) {
	tasks := string(testkit.Must(os.ReadFile("../Taskfile.yml"))(t))
	for path, text := range pages(t) {
		for _, name := range matches("(?m)(?:^|`)task ([a-z:]+)", text) {
			if !strings.Contains(tasks, "\n  "+name+":\n") {
				t.Errorf("%s names the task %s", path, name)
			}
		}
		for _, link := range matches(`\]\(([^):]+)\)`, markdownSample.ReplaceAllString(text, "")) {
			file, anchor, _ := strings.Cut(link, "#")
			if file == "" {
				file = filepath.Base(path)
			}
			target, err := os.ReadFile(filepath.Join(filepath.Dir(path), file))
			if err != nil || (anchor != "" && !slices.Contains(anchorsIn(string(target)), anchor)) {
				t.Errorf("%s links to %s", path, link)
			}
		}
	}
}
