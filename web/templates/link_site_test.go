package templates

import "testing"

func TestOnTheSiteEveryPathLeadsToAFile(t *testing.T) {
	for path, want := range map[string]string{
		"/":                                     "/",
		"/?stage&noise=0.1":                     "/?stage&noise=0.1",
		"/lessons/step?guess=1#question":        "/lessons/step/?guess=1#question",
		"/data#sets":                            "/data/#sets",
		"/runs/abc":                             "/runs/?at=abc",
		"/data/draws/abc?column=x#plots":        "/data/?at=draws/abc&column=x#plots",
		"/api/stage/ws?":                        "/api/stage/ws?",
		"/api/stage/figures/fit.svg?per=second": "/download/?per=second#/api/stage/figures/fit.svg",
		"/data/sets/abc/file":                   "/download/#/data/sets/abc/file",
		"/thumbnails/regression-0.1":            "/thumbnails/regression-0.1.svg",
		"/static/1/icon.svg":                    "/static/1/icon.svg",
	} {
		if got := onSite(path); got != want {
			t.Errorf("%s is at %s, want %s", path, got, want)
		}
	}
}
