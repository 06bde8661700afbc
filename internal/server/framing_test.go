package server

import (
	"html"
	"maps"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/testkit"
)

func mayBeFramed(a testkit.Answer) bool {
	return !strings.Contains(a.Header.Get("Content-Security-Policy"), "frame-ancestors 'none'")
}

// changesSomething finds a form that is sent, the controls of what the server keeps, the menu, and the scripts behind them.
var changesSomething = regexp.MustCompile(`method="(post|get)"|<form[^>]* action=|type="(submit|file)"|<nav|<a[^>]* download` +
	`|id="(keep|transport|longer|vote|present|follow|enter|practise|clear)"|data-remove|data-action="(pause|stop)"` +
	`|js/(class|run|sweep|challenge|history|course|write|saving)\.js"></script>`)

var (
	anchor      = regexp.MustCompile(`<a [^>]*>`)
	embedButton = regexp.MustCompile(`<button[^>]* data-embed="([^"]*)"(?:[^>]* data-page="([^"]*)")?`)
)

// expectInert checks a page that may be framed.
func (s site) expectInert(t *testing.T, address string, a testkit.Answer) {
	t.Helper()
	if found := changesSomething.FindString(a.Body); found != "" {
		t.Errorf("%s may be framed, and has %s", address, found)
	}
	for _, link := range anchor.FindAllString(a.Body, -1) {
		if !strings.Contains(link, `target="_blank"`) {
			t.Errorf("%s has a link that stays in its frame: %s", address, link)
		}
	}
	if class := s.dashboard.config.Class; strings.Contains(a.Body, joinCode) || strings.Contains(a.Body, class.TeacherKey) {
		t.Errorf("%s may be framed, and has the code or the key", address)
	}
	if !strings.Contains(a.Header.Get("Content-Security-Policy"), "form-action 'none'") || !strings.Contains(a.Body, `<body class="embedded"`) {
		t.Errorf("%s may be framed, and is not an embedded page", address)
	}
}

// pagesWithPictures returns an address for each such route, with whatever it needs stored.
func pagesWithPictures(t *testing.T, c testkit.Client) map[string]string {
	run := path.Base(c.Start(quickSpec))
	sweep := startSweep(t, c, "over=noise&sampler=mgrad&draws=50")
	draws := sendDraws(c, 303, "fit.csv", contentOf(t, "../datasets/chains/testdata/draws-cmdstanpy.csv")).Header.Get("Location")
	return map[string]string{
		"/": "/?", "/playground": "/playground?", "/write": "/write?", "/challenge": "/challenge?", "/paper": "/paper?",
		"/lessons/{name}": "/lessons/write?", "/samplers/{name}": "/samplers/mgrad?", "/runs/{id}": "/runs/" + run + "?",
		"/compare": "/compare?run=" + run, "/sweep": "/sweep?" + sweep.Encode(), "/data/draws/{upload}": draws + "?",
	}
}

func TestOnlyAPictureOrAPlainNoticeMayBeFramed(t *testing.T) {
	s := newClass(t)
	teacher := s.teacher()
	visitors, pictures := []testkit.Client{teacher, s.Join(joinCode), s.Browser()}, pagesWithPictures(t, teacher)
	parameter := regexp.MustCompile(`\{\w+\}|\*`)
	testkit.Must(0, chi.Walk(s.dashboard, func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		if method != http.MethodGet {
			return nil
		}
		address, hasPicture := pictures[route]
		if !hasPicture {
			address = parameter.ReplaceAllString(route, "none") + "?"
		}
		for i, c := range visitors {
			if mayBeFramed(c.Call(method, address, "")) {
				t.Errorf("%s may be framed without ?embed", address)
			}
			a := c.Call(method, address+"&embed", "")
			shows := strings.Contains(a.Body, "<figure")
			if mayBeFramed(a) {
				s.expectInert(t, address, a)
			}
			if a.Status < http.StatusBadRequest && mayBeFramed(a) != hasPicture {
				t.Errorf("%s: that it may be framed is %t", address, mayBeFramed(a))
			}
			if isTeacher, isStranger := i == 0, i == 2; isTeacher && shows != hasPicture || isStranger && shows {
				t.Errorf("%s: that it shows visitor %d a picture is %t", address, i, shows)
			}
		}
		return nil
	}))(t)
	if a := teacher.Expect(400, "POST", "/?embed", "dataset=none"); mayBeFramed(a) {
		t.Error("the answer to a form may be framed")
	}
}

func TestEveryCardHasAnEmbedButtonThatLeadsToItsPicture(t *testing.T) {
	testkit.Long(t)
	s := newClass(t)
	teacher := s.teacher()
	for _, address := range slices.Sorted(maps.Values(pagesWithPictures(t, teacher))) {
		page := teacher.Expect(200, "GET", address, "").Body
		buttons := embedButton.FindAllStringSubmatch(page, -1)
		if cards := strings.Count(page, "<figure"); cards == 0 || len(buttons) < cards {
			t.Errorf("%s has %d cards and %d buttons", address, cards, len(buttons))
		}
		for _, button := range buttons {
			from := address
			if button[2] != "" {
				from = html.UnescapeString(button[2])
			}
			if !strings.Contains(from, "?") {
				from += "?"
			}
			a := teacher.Expect(200, "GET", from+"&embed="+button[1], "")
			if !mayBeFramed(a) || !strings.Contains(a.Body, "<figure") {
				t.Errorf("%s has no picture %s", from, button[1])
			}
			s.expectInert(t, from+" "+button[1], a)
		}
	}
}

func TestAnEmbeddedLessonKeepsBackThePicturesOfItsAnswer(t *testing.T) {
	s := newClass(t)
	student, teacher := s.Join(joinCode), s.teacher()
	for _, stage := range []string{"voting", "tally", "answer"} {
		teacher.Expect(303, "POST", "/lessons/step/poll", "stage="+stage)
		for _, c := range []testkit.Client{student, teacher} {
			first, later := c.Expect(200, "GET", "/lessons/step?embed&answer=on", ""), c.Expect(200, "GET", "/lessons/step?embed=repeats&answer=on", "")
			if !strings.Contains(first.Body, `data-plot="ratio_1"`) || strings.Contains(later.Body, "<figure") != (stage == "answer") {
				t.Errorf("at the stage %q the lesson embeds too much or too little", stage)
			}
			s.expectInert(t, stage, first)
			s.expectInert(t, stage, later)
		}
	}
}

func TestAFrameWithoutAPictureSaysWhy(t *testing.T) {
	s := newClass(t)
	student := s.Join(joinCode)
	expectOnPage(t, s.Expect(401, "GET", "/?embed=fit&dataset=pima&theme=dark", ""), "for the members of a class", `href="/?dataset=pima"`)
	expectOnPage(t, student.Expect(404, "GET", "/runs/gone?embed=trace", ""), "It may have been deleted")
	expectOnPage(t, student.Expect(404, "GET", "//elsewhere.example/?embed", ""), `href="/elsewhere.example/"`)
	expectOnPage(t, student.Expect(200, "GET", "/?embed=%3Cb%3E", ""), "&lt;b&gt;", "It has stage, fit, shrinkage")
	expectOnPage(t, student.Expect(200, "GET", "/write?embed=race&source=~cut", ""), "damaged")
	expectOnPage(t, student.Expect(200, "GET", "/?embed&dataset=pima", ""), `id="stage"`)
}
