package server

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/web/static"
)

const nextCode = "LAPLACE-1749"

type receipt struct{ ID, Token, Dataset string }

func bearing(c testkit.Client, token string) testkit.Client {
	return c.With("Authorization", "Bearer "+token)
}

// visiting returns the same browser at another server. Cookies go by the host's name, whatever the port.
func visiting(browser testkit.Client, s site) testkit.Client {
	browser.URL = s.URL
	return browser
}

// plant gives a browser a cookie, as a server on its host would.
func plant(browser testkit.Client, name, value string) {
	address := testkit.Must(url.Parse(browser.URL))(browser.T)
	browser.HTTP.Jar.SetCookies(address, []*http.Cookie{{Name: name, Value: value}})
}

func TestTokensOutlastAJoinCodeForThoseWhoKnowTheNextOne(t *testing.T) {
	s := newClass(t)
	script := s.With("X-Join-Code", joinCode)
	data := testkit.Decode[receipt](t, script.Expect(201, "POST", "/api/data", someRows))
	others := testkit.Decode[receipt](t, script.Expect(201, "POST", "/api/data", "x,y\n5,1.5\n6,2\n7,4\n"))
	run := testkit.Decode[receipt](t, bearing(script, data.Token).Expect(201, "POST", "/api/runs", slowSpec))
	dataPath, runPath := "/api/data/"+data.Dataset, "/api/runs/"+run.ID
	s = s.restart(t, nextCode)
	script = s.With("X-Join-Code", nextCode)
	for _, token := range []string{data.Token, run.Token} {
		bearing(s.Client, token).Expect(401, "POST", runPath+"/pause", "")
		bearing(s.With("X-Join-Code", joinCode), token).Expect(401, "POST", runPath+"/pause", "")
		bearing(script, token).Expect(200, "POST", runPath+"/pause", "")
	}
	for _, token := range []string{others.Token, run.Token, "", "."} {
		bearing(script, token).Expect(404, "POST", dataPath+"/share", "")
	}

	// A script that keeps cookies has been given a new identity by the time it sends its token.
	withCookies := script.Browser()
	withCookies.Expect(404, "POST", dataPath+"/share", "")
	bearing(withCookies, data.Token).Expect(204, "POST", dataPath+"/share", "")

	owner := bearing(script, data.Token)
	owner.Expect(204, "POST", dataPath+"/unshare", "")
	owner.Start(specOn(data.Dataset))
	renewed := testkit.Decode[receipt](t, owner.Expect(201, "POST", "/api/data", "x,y\n1,1\n2,4\n3,9\n"))
	bearing(s.Client, renewed.Token).Expect(200, "POST", runPath+"/pause", "")
	owner.Expect(204, "DELETE", dataPath, "")
	owner.Expect(400, "POST", "/api/runs", specOn(data.Dataset))
}

func TestARunsTokenIsNotAnIdentity(t *testing.T) {
	script := newClass(t).With("X-Join-Code", joinCode)
	run := testkit.Decode[receipt](t, script.Expect(201, "POST", "/api/runs", slowSpec))
	holder := bearing(script, run.Token)
	holder.Expect(404, "POST", "/api/data/"+holder.Upload(someRows)+"/share", "")
}

func TestAnEarlierReleasesPassOutlastsAJoinCodeAsATokenAndAsACookie(t *testing.T) {
	dir, k := copyKept(t, 3)
	name, pass, _ := strings.Cut(k.Cookie, "=")
	s, share := openSite(t, dir, nextCode, Config{}), "/api/data/"+k.Dataset+"/share"

	bearing(s.Client, pass).Expect(401, "POST", share, "")
	bearing(s.With("X-Join-Code", nextCode), pass).Expect(204, "POST", share, "")

	student := s.Browser()
	plant(student, name, pass)
	student.Expect(401, "POST", share, "")
	student.Expect(303, "POST", "/join", "code="+nextCode)
	student.Expect(204, "POST", share, "")
}

func TestOneBrowserIsInTwoClassesOnOneHost(t *testing.T) {
	first, second := newClass(t), newClass(t)
	student, teacher := first.Join(joinCode), first.teacher()
	firstRun := student.Start(slowSpec)

	visiting(student, second).Expect(401, "GET", "/api/runs", "")
	visiting(teacher, second).Expect(401, "GET", "/api/runs", "")
	visiting(student, second).Expect(303, "POST", "/join", "code="+joinCode)
	visiting(teacher, second).Expect(303, "GET", "/teacher?key="+second.dashboard.config.Class.TeacherKey, "")
	secondRun := visiting(student, second).Start(slowSpec)

	first = first.restart(t, joinCode)
	for run, s := range map[string]site{firstRun: first, secondRun: second} {
		visiting(student, s).Expect(200, "POST", run+"/pause", "")
		visiting(teacher, s).Expect(200, "GET", "/class", "")
	}
}

func TestCookiesOfAnEarlierReleaseCountOnlyInTheirOwnClassAndAreCopied(t *testing.T) {
	s, other := newClass(t), newClass(t)
	class := s.dashboard.config.Class
	pass := class.Issue("")
	run := bearing(s.Client, pass).Start(slowSpec)
	for _, c := range []struct{ name, value, method, path string }{
		{"gradlab_class", pass, "POST", run + "/pause"},
		{"gradlab_teacher", class.TeacherKey, "GET", "/class"},
	} {
		browser := s.Browser()
		plant(browser, c.name, c.value)
		visiting(browser, other).Expect(401, "GET", "/api/runs", "")
		visiting(browser, other).Expect(303, "POST", "/join", "code="+joinCode)
		if set := browser.Expect(200, "GET", static.Path("icon.svg"), "").Header.Get("Set-Cookie"); set != "" {
			t.Errorf("a file that a proxy may cache sets %s", set)
		}
		browser.Expect(200, c.method, c.path, "")

		plant(browser, c.name, "set-by-a-server-that-is-not-upgraded")
		browser.Expect(200, c.method, c.path, "")
		visiting(browser, other).Expect(200, "GET", "/api/runs", "")
	}
}
