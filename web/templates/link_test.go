package templates

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/a-h/templ"

	"gradlab/internal/datasets"
	"gradlab/internal/form"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
)

func TestNoTemplateWritesAnAddressByHand(t *testing.T) {
	address := regexp.MustCompile(`\b(?:href|action|formaction|src|data-(?:src|socket|glossary|address|demo))=(.{0,20})`)
	allowed := regexp.MustCompile(`^((\{ )?"#|\{ (Link\(|asset\())`)
	for _, file := range testkit.Must(filepath.Glob("*.templ"))(t) {
		source := strings.ReplaceAll(string(testkit.Must(os.ReadFile(file))(t)), "data-action", "")
		for _, match := range address.FindAllStringSubmatch(source, -1) {
			if !allowed.MatchString(match[1]) {
				t.Errorf("%s has %s", file, match[0])
			}
		}
	}
}

func TestPagesKeepUnderTheirRoot(t *testing.T) {
	Root = "/course"
	defer func() { Root = "" }()
	pages := []templ.Component{Stage(datasets.Catalogue, form.StageDefault(), ""), Playground(nil), Glossary(course.Ours())}
	for i, l := range course.Ours() {
		pages = append(pages, Lesson(LessonPage{Lesson: l, Course: course.Ours(), Index: i}, ""))
	}
	for _, page := range pages {
		for _, match := range regexp.MustCompile(`="(/[^"]*)"`).FindAllStringSubmatch(testkit.Must(HTML(t.Context(), page))(t), -1) {
			if strings.Count(match[1], "/course/") != 1 {
				t.Errorf("a page links to %s", match[1])
			}
		}
	}
}
