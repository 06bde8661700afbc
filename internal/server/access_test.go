package server

import (
	"net/http"
	"net/url"
	"path"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/testkit"
	"gradlab/internal/viz"
	"gradlab/web/static"
)

// rule is what a route answers to a stranger, another student, the owner and the teacher.
type rule struct {
	route, extra string
	statuses     [4]int
}

func page(route string) rule { return rule{"GET " + route, "", [4]int{303, 200, 200, 200}} }

func anyMember(route, extra string, status int) rule {
	return rule{route, extra, [4]int{401, status, status, status}}
}

func ownerOrTeacher(route, extra string, status int) rule {
	return rule{route, extra, [4]int{401, 403, status, status}}
}

// An extra is a body, or after "?" a query. The run is on the owner's private data, and the data set is shared.
var rules = []rule{
	{"GET /healthz", "", [4]int{200, 200, 200, 200}},
	{"GET /static/{version}/*", "", [4]int{200, 200, 200, 200}},
	{"GET /join", "", [4]int{200, 303, 303, 303}},
	{"POST /join", "code=wrong", [4]int{401, 303, 303, 303}},
	{"GET /teacher", "?key=wrong", [4]int{403, 403, 403, 403}},
	{"GET /class", "", [4]int{303, 403, 403, 200}},
	{"PUT /api/class/screen", `{"address": "/"}`, [4]int{401, 403, 403, 204}},
	{"POST /paper", "setting=stop", [4]int{401, 403, 403, 303}},
	page("/"), page("/runs"), page("/runs/{id}"), page("/compare"), page("/sweep"), page("/lessons"), page("/lessons/{name}"),
	page("/glossary"), page("/samplers"), page("/samplers/{name}"), page("/challenge"),
	{"POST /lessons/{name}/poll", "stage=voting", [4]int{401, 403, 403, 303}},
	{"POST /lessons/{name}/vote", "guess=1", [4]int{401, 303, 303, 403}},
	{"POST /lessons/{name}/poll", "stage=", [4]int{401, 403, 403, 303}},
	anyMember("GET /api/glossary", "", 200),
	page("/write"), anyMember("GET /api/write/swatches", "", 200), anyMember("POST /api/script/{kind}", "x = (", 200), anyMember("POST /api/write/check", "x = (", 200),
	anyMember("GET /api/write/figures/{plot}.{format}", "?source=x", 400),
	anyMember("GET /api/demos/{name}", "", 200),
	anyMember("GET /api/demos/{name}/figures/{plot}.{format}", "", 200),
	anyMember("GET /api/challenge/{dataset}", "", 200),
	anyMember("GET /api/challenge/{dataset}/ws", "", 101),
	anyMember("GET /api/challenge/{dataset}/figures/{plot}.{format}", "", 200),
	anyMember("POST /api/challenge/{dataset}/practice", `{"points": "1:1"}`, 200),
	anyMember("POST /api/challenge/{dataset}/entries", `{"points": "1:1", "nickname": "{who}"}`, 201),
	ownerOrTeacher("DELETE /api/challenge/{dataset}/entries/{entry}", "", 204),
	{"GET /api/challenge/{dataset}/board.csv", "", [4]int{401, 403, 403, 200}},
	{"DELETE /api/challenge/{dataset}/entries", "", [4]int{401, 403, 403, 204}},
	page("/new"), page("/playground"), page("/paper"), page("/data"),
	{"GET /qr.svg", "?path=/", [4]int{303, 200, 200, 200}},
	anyMember("POST /runs", "dataset=motorcycle&sampler=pcn&burn_in=5&draws=5&pace=full", 303),
	anyMember("POST /sweep", "dataset=motorcycle&sampler=ellipt", 400),
	anyMember("POST /lessons/{name}", "seed=x", 400),
	anyMember("POST /data", someRows, 303),
	{"GET /data/{upload}", "", [4]int{303, 404, 200, 404}},
	{"GET /data/{upload}/model", "", [4]int{303, 404, 200, 404}},
	anyMember("POST /data/covariance/{table}", "1,0\n0,1\n", 303),
	anyMember("POST /data/draws", someRows, 303),
	anyMember("GET /api/new/draws", "", 200), anyMember("POST /api/new/draws", "x[1],x[2]\n1,2\n2,5\n3,1\n4,4\n", 201),
	anyMember("GET /api/new/target.zip", "?dataset=motorcycle", 200),
	{"GET /data/draws/{upload}", "", [4]int{303, 404, 200, 404}},
	{"GET /data/draws/{upload}/figures/{plot}.{format}", "", [4]int{303, 404, 200, 404}},
	{"POST /data/{upload}", "", [4]int{401, 404, 303, 404}},
	ownerOrTeacher("POST /data/sets/{name}/share", "", 303),
	ownerOrTeacher("POST /data/sets/{name}/unshare", "", 303),
	{"GET /data/sets/{upload}/reopen", "", [4]int{303, 404, 303, 404}},
	{"GET /data/sets/{upload}/file", "", [4]int{303, 404, 200, 404}},
	ownerOrTeacher("POST /data/sets/{name}/rename", "title=Mine", 303),
	ownerOrTeacher("POST /data/sets/{name}/remove", "", 303),
	anyMember("POST /api/data", "x,y\n1,2\n2,1\n3,5\n", 201),
	ownerOrTeacher("POST /api/data/{name}/share", "", 204),
	ownerOrTeacher("POST /api/data/{name}/unshare", "", 204),
	ownerOrTeacher("DELETE /api/data/{name}", "", 204),
	anyMember("POST /", "sampler=pcn&burn_in=5&draws=5", 303),
	{"GET /thumbnails/{name}", "", [4]int{303, 404, 200, 404}},
	anyMember("GET /api/stage/ws", "", 101),
	anyMember("GET /api/stage/figures/{plot}.{format}", "?tab=none", 404),
	anyMember("GET /api/playground/figures/{plot}.{format}", "", 200),
	anyMember("GET /api/sweep/figures/{plot}.{format}", "?run={id}", 200),
	anyMember("GET /api/compare/figures/{plot}.{format}", "?run={id}", 200),
	anyMember("GET /api/paper/tables.{format}", "", 404),
	anyMember("GET /api/paper/figures/{plot}.{format}", "", 200),
	anyMember("GET /api/playground", "", 200),
	anyMember("GET /api/runs", "", 200),
	anyMember("POST /api/runs", specOn("motorcycle"), 201),
	anyMember("GET /api/runs/{id}", "", 200),
	anyMember("GET /api/runs/{id}/figures/{plot}.{format}", "", 200),
	anyMember("GET /api/runs/{id}/ranking.{format}", "", 200),
	anyMember("GET /api/runs/{id}/report.html", "", 200),
	{"GET /api/runs/{id}/posterior.csv", "", [4]int{401, 403, 200, 403}},
	{"GET /api/runs/{id}/effects.csv", "", [4]int{401, 403, 200, 403}},
	{"GET /api/runs/{id}/draws.csv", "", [4]int{401, 403, 200, 403}},
	{"GET /api/runs/{id}/draws.zip", "", [4]int{401, 403, 200, 403}},
	{"GET /api/runs/{id}/target.zip", "", [4]int{401, 403, 200, 403}},
	anyMember("POST /api/target.zip", `{"dataset": "motorcycle"}`, 200),
	{"POST /api/runs/{id}/predictions.csv", "x\n2\n", [4]int{401, 403, 200, 403}},
	ownerOrTeacher("POST /api/runs/{id}/pause", "", 200),
	ownerOrTeacher("POST /api/runs/{id}/resume", "", 200),
	ownerOrTeacher("POST /api/runs/{id}/step", "", 200),
	ownerOrTeacher("POST /api/runs/{id}/stop", "", 200),
	ownerOrTeacher("POST /api/runs/{id}/pace", `{"pace": 1}`, 200),
	ownerOrTeacher("POST /api/runs/{id}/extend", `{"draws": 60}`, 200),
	ownerOrTeacher("POST /api/runs/{id}/entries/{label}/draws", `{"chain": 1, "from": 0}`, 200),
	ownerOrTeacher("POST /api/runs/{id}/entries/{label}/end", "", 200),
	ownerOrTeacher("POST /api/sweep/pause", "?run={id}", 204),
	ownerOrTeacher("POST /api/sweep/resume", "?run={id}", 204),
	ownerOrTeacher("POST /api/sweep/stop", "?run={id}", 204),
	{"POST /api/sweep/extend", "?run={id}", [4]int{401, 403, 400, 400}}, // it has no draws
	ownerOrTeacher("DELETE /api/runs", "?id={id}", 204),
	ownerOrTeacher("PATCH /api/runs/{id}", `{"name": "mine"}`, 204),
	ownerOrTeacher("DELETE /api/runs/{id}", "", 204),
	anyMember("GET /api/runs/{id}/ws", "", 101),
	anyMember("GET /api/sweep/ws", "?run={id}", 101),
	anyMember("GET /api/compare/ws", "?run={id}", 101),
	anyMember("GET /api/lessons/{name}/ws", "", 404),
	anyMember("GET /api/paper/ws", "", 101),
	anyMember("GET /api/class/ws", "", 101),
	anyMember("POST /api/homework/number", "0.5", 200),
	anyMember("GET /api/homework/curves/{dataset}", "", 200),
	anyMember("POST /api/homework/{lesson}/{exercise}/check", "", 404),
	{"GET /programs/{build}/{name}", "", [4]int{303, 404, 404, 404}}, // this class has no site
}

func TestEveryRouteAsAStrangerAnotherStudentTheOwnerAndTheTeacher(t *testing.T) {
	s := newClass(t)
	owner := s.Join(joinCode)
	visitors := []testkit.Client{s.Browser(), s.Join(joinCode), owner, s.teacher()}
	private := owner.Upload("x,y\n5,1.5\n6,2\n7,4\n")
	upload, _, _ := strings.Cut(owner.Expect(303, "POST", "/data", someRows).Header.Get("Location"), "?")

	covered := map[string]bool{}
	for _, rule := range rules {
		covered[rule.route] = true
		method, pattern, _ := strings.Cut(rule.route, " ")
		for i, who := range []string{"a stranger", "another student", "the owner", "the teacher"} {
			id, name, body := "", "peskun", strings.ReplaceAll(rule.extra, "{who}", who)
			if strings.Contains(pattern, "{label}") {
				id = path.Base(owner.Start(outsideSpec(private)))
			} else if strings.Contains(pattern+body, "{id}") {
				id = path.Base(owner.Start(specOn(private)))
				owner.Finish("/api/runs/" + id)
			}
			if strings.Contains(pattern, "/data/") && strings.Contains(pattern, "{name}") {
				name = owner.Upload(someRows)
				owner.Expect(204, "POST", "/api/data/"+name+"/share", "")
			}
			address := strings.NewReplacer("samplers/{name}", "samplers/nuts", "demos/{name}/figures/{plot}.{format}", "demos/cap/figures/cap_1.svg", "demos/{name}", "demos/cap",
				"{dataset}/figures/{plot}.{format}", "motorcycle/figures/curve.svg", "{dataset}", "motorcycle", "{kind}", "sampler").Replace(pattern)
			if strings.Contains(pattern, "{entry}") {
				address = s.entryOf(t, owner, "the owner")
			}
			if strings.HasPrefix(body, "?") {
				address, body = pattern+body, ""
			}
			address = strings.NewReplacer("/thumbnails/{name}", "/thumbnails/"+private, "sets/{upload}", "sets/"+private,
				"{upload}/figures/{plot}.{format}", "{upload}/figures/"+viz.ChainPlots[0].Name+".svg",
				"playground/figures/{plot}.{format}", "playground/figures/left.png", "write/figures/{plot}.{format}", "write/figures/drift.svg",
				"sweep/figures/{plot}.{format}", "sweep/figures/sweep.pdf", "compare/figures/{plot}.{format}", "compare/figures/ranking.svg").Replace(address)
			address = strings.NewReplacer("{id}", id, "{label}", "mine", "{name}", name, "{upload}", path.Base(upload), "{table}", path.Base(upload), "{plot}.{format}", "acf.svg", "{format}", "csv",
				"/static/{version}/*", static.Path("icon.svg")).Replace(address)

			var status int
			if strings.HasSuffix(pattern, "/ws") {
				_, status = visitors[i].Dial(address)
			} else {
				status = visitors[i].Call(method, address, body).Status
			}
			if status != rule.statuses[i] {
				t.Errorf("%s answers %d to %s, want %d", rule.route, status, who, rule.statuses[i])
			}
		}
	}
	testkit.Must(0, chi.Walk(s.dashboard, func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		if !covered[method+" "+route] {
			t.Errorf("%s %s has no rule here", method, route)
		}
		return nil
	}))(t)
	s.Expect(401, "GET", "/api/nothing", "")
	s.Expect(401, "PUT", "/api/runs", "")
}

func TestAScriptNeedsTheCodeAndARunsToken(t *testing.T) {
	s := newClass(t)
	script := s.With("X-Join-Code", "gauss 1777")
	first := testkit.Decode[receipt](t, script.Expect(201, "POST", "/api/runs", slowSpec))
	second := testkit.Decode[receipt](t, script.Expect(201, "POST", "/api/runs", slowSpec))
	pause := "/api/runs/" + first.ID + "/pause"
	script.Expect(403, "POST", pause, "")
	bearing(script, second.Token).Expect(403, "POST", pause, "")
	bearing(s.Client, first.Token).Expect(401, "POST", pause, "")
	bearing(script, first.Token).Expect(200, "POST", pause, "")
	bearing(s.Client, s.dashboard.config.Class.TeacherKey).Expect(200, "POST", pause, "")
	s.With("Cookie", studentCookie+"=AAAAAAAAAAAAAAAAAAAAAAAAAA.00; "+teacherCookie+"=").Expect(401, "GET", "/api/runs", "")

	data := testkit.Decode[receipt](t, script.Expect(201, "POST", "/api/data", someRows))
	script.Expect(400, "POST", "/api/runs", specOn(data.Dataset))
	bearing(script, data.Token).Start(specOn(data.Dataset))
}

func TestAnUploadIsPrivateUntilSharedAndARunIsListedOnlyToItsOwnerAndTheTeacher(t *testing.T) {
	s := newClass(t)
	owner, other, teacher := s.Join(joinCode), s.Join(joinCode), s.teacher()
	name := owner.Upload(someRows)
	run := owner.Start(specOn(name))
	owner.Finish(run)
	shows := func(c testkit.Client, page, text string) bool {
		return strings.Contains(c.Expect(200, "GET", page, "").Body, text)
	}
	other.Expect(204, "DELETE", "/api/data/"+name, "")
	for _, c := range []testkit.Client{other, teacher} {
		c.Expect(400, "POST", "/api/runs", specOn(name))
		c.Expect(404, "POST", "/api/data/"+name+"/share", "")
		if shows(c, "/", name) || shows(c, "/data", name) || shows(c, "/sweep", name) || !shows(owner, "/data", name) {
			t.Error("a private data set is listed, or was removed")
		}
	}
	if id := path.Base(run); shows(other, "/runs", id) || shows(other, "/api/runs", id) || !shows(teacher, "/runs", id) || shows(teacher, "/runs?mine=on", id) {
		t.Error("the run is listed wrongly")
	}

	owner.Expect(204, "POST", "/api/data/"+name+"/share", "")
	other.Start(specOn(name))
	other.Expect(200, "GET", run+"/posterior.csv", "")
	owner.Expect(204, "POST", "/api/data/"+name+"/unshare", "")
	other.Expect(403, "GET", run+"/posterior.csv", "")
}

func TestGuessesAreLimitedWithoutLockingTheClassOut(t *testing.T) {
	s := newClass(t)
	early, guesser := s.Join(joinCode), s.With("X-Join-Code", "wrong")
	guesser.Expect(401, "GET", "/api/runs", "")
	testkit.Eventually(t, "guesses are limited", func() bool { return guesser.Call("GET", "/api/runs", "").Status == 429 })
	guesser.Expect(200, "GET", "/healthz", "")
	early.Expect(200, "GET", "/api/runs", "")
	s.Join(joinCode).Expect(200, "GET", "/api/runs", "")
	scanner := s.Browser()
	scanner.Expect(303, "GET", strings.Replace(JoinPath(s.dashboard.config.Class), joinCode, "", 1), "")
	scanner.Expect(200, "GET", "/api/runs", "")
}

func TestJoiningLeadsOnlyToThisServersPages(t *testing.T) {
	s := newClass(t)
	for next, want := range map[string]string{"/runs?q=a": "/runs?q=a", "//elsewhere.example": "/", `/\elsewhere.example`: "/", "/\t/elsewhere.example": "/", "https://elsewhere.example": "/"} {
		if got := s.Browser().Expect(303, "POST", "/join", url.Values{"code": {joinCode}, "next": {next}}.Encode()).Header.Get("Location"); got != want {
			t.Errorf("next=%q leads to %q", next, got)
		}
	}
}

func TestARestartSendsNobodyOutAndANewCodeKeepsWhatTheyOwn(t *testing.T) {
	s := newClass(t)
	student, teacher := s.Join(joinCode), s.teacher()
	run := student.Start(slowSpec)
	s = s.restart(t, joinCode, &student, &teacher)
	student.Expect(200, "POST", run+"/pause", "")
	s.restart(t, "another", &student, &teacher)
	teacher.Expect(200, "GET", "/class", "")
	student.Expect(401, "GET", run, "")
	student.Expect(303, "POST", "/join", "code=another")
	student.Expect(204, "DELETE", run, "")
}
