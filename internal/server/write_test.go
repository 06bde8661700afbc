package server

import (
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/script/packed"
	"gradlab/internal/script/syntax"
)

func TestAnEditorIsToldOfErrorsAtTheirLine(t *testing.T) {
	const stays, runsOn = "def step(here, delta):\n    return here, 0\n", "def step(here, delta):\n    while True:\n        delta += 1\n    return here, 0\n"
	longest := stays + strings.Repeat("#", syntax.MaxLength-len(stays))
	student := newClass(t).Join(joinCode)
	for _, c := range []struct {
		path, source string
		status       int
		want         string
	}{
		{"/api/script/sampler", longest, 200, `"error":null`},
		{"/api/script/sampler", longest + "#", 200, `"line":3`},
		{"/api/script/sampler", strings.Replace(stays, "0", "zero", 1), 200, `"line":2,"column":18`},
		{"/api/script/likelihood", stays, 200, "log_likelihood"},
		{"/api/script/target", stays, 200, "log_density"},
		{"/api/script/target", "def log_density(a, b):\n    return -a * a - b * b\n", 200, `"error":null`},
		{"/api/script/poem", stays, 404, "a sampler"},
		{"/api/write/check", runsOn, 200, `"error":{"line":2`},
		{"/api/write/check?task=nuts", stays, 404, "no task"},
	} {
		if body := student.Expect(c.status, "POST", c.path, c.source).Body; !strings.Contains(body, c.want) {
			t.Errorf("%s answers %.200s, want %s", c.path, body, c.want)
		}
	}
}

func TestAStrangersLinkIsText(t *testing.T) {
	const markup = "</textarea><img src=x>"
	student := newClass(t).Join(joinCode)
	query := url.Values{"source": {packed.Pack(markup)}, "label": {`"` + markup}, "dataset": {markup}, "density": {markup}}
	if page := student.Expect(200, "GET", "/write?"+query.Encode(), "").Body; strings.Contains(page, "<img src=x") || !strings.Contains(page, "\n&lt;/textarea&gt;&lt;img") {
		t.Error("the link's script is not in the editor as text")
	}
}
