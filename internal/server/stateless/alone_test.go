package stateless_test

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
)

func answerAlone(ctx context.Context, method, target, form string) *httptest.ResponseRecorder {
	answer, r := httptest.NewRecorder(), httptest.NewRequestWithContext(ctx, method, target, strings.NewReader(form))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	stateless.Alone(course.Ours()).ServeHTTP(answer, r)
	return answer
}

func TestAloneItServesWhatNeedsNoStoreAndPassesOnTheRest(t *testing.T) {
	const passedOn = http.StatusMisdirectedRequest
	for _, c := range []struct {
		method, target, form string
		want                 int
	}{
		{"GET", "/?stage&dataset=pima", "", 200},
		{"GET", "/?stage&dataset=" + datasets.OwnPrefix + "1", "", passedOn},
		{"POST", "/", "dataset=pima", passedOn},
		{"GET", "/lessons/step?guess=1", "", 200},
		{"GET", "/lessons/none", "", 404},
		{"GET", "/lessons/target?run=abc", "", passedOn},
		{"POST", "/lessons/step", "guess=1", 303},
		{"POST", "/lessons/step", "guess=1&seed=x", 400},
		{"POST", "/lessons/target", "guess=1", passedOn},
		{"GET", "/runs", "", passedOn},
		{"GET", "/api/playground", "", 200},
		{"GET", "/api/stage/figures/fit.svg?tab=1", "", passedOn},
	} {
		if got := answerAlone(t.Context(), c.method, c.target, c.form).Code; got != c.want {
			t.Errorf("%s %s with %q has the status %d, want %d", c.method, c.target, c.form, got, c.want)
		}
	}
}

func TestAloneItHandsOnAFigureThatCanBeDrawn(t *testing.T) {
	answer := answerAlone(t.Context(), "GET", "/api/playground/figures/left.svg", "")
	onward := testkit.Must(url.Parse(answer.Header().Get("Location")))(t).Query()
	var figure viz.Figure
	testkit.Must(0, json.Unmarshal(answer.Body.Bytes(), &figure))(t)
	var file strings.Builder
	testkit.Must(0, export.Write(&file, figure, onward.Get("title"), onward.Get("format")))(t)
	testkit.ExpectText(t, "the file", file.String(), "<svg", "<path")
	if len(figure.Marks) == 0 || !strings.HasPrefix(onward.Get("name"), "playground-") {
		t.Errorf("it has %d marks, and goes on with %v", len(figure.Marks), onward)
	}
}

// briefVisit is a page that leaves once it has been shown a race or a problem.
type briefVisit struct {
	context.Context
	leave context.CancelFunc
	raced bool
}

func (v *briefVisit) Receive() (live.Message, error) {
	<-v.Done()
	return live.Message{}, io.EOF
}

func (v *briefVisit) Send(frame []byte) error {
	var shown struct {
		Status struct {
			Race    int
			Problem string
		}
	}
	err := json.Unmarshal(frame, &shown)
	if v.raced = shown.Status.Race > 0; v.raced || shown.Status.Problem != "" {
		v.leave()
	}
	return err
}

func (v *briefVisit) Close() error {
	v.leave()
	return nil
}

func TestAStageIsPassedOnOnlyIfADeviceCannotHaveIt(t *testing.T) {
	for view, want := range map[string]string{
		"dataset=motorcycle":                    "raced",
		"dataset=cox-32":                        "raced",
		"dataset=cox-32&draws=6000":             "passed on",
		"dataset=cox-64":                        "passed on",
		"dataset=australian":                    "passed on",
		"dataset=motorcycle&kernel=se%2Blinear": "passed on",
		"dataset=motorcycle&chains=-1":          "refused",
	} {
		visit := &briefVisit{}
		visit.Context, visit.leave = context.WithCancel(t.Context())
		answer := answerAlone(reply.WithTransport(t.Context(), visit), "GET", "/api/stage/ws?paused=on&"+view, "")
		got := "refused"
		if answer.Code == http.StatusMisdirectedRequest {
			got = "passed on"
		} else if visit.raced {
			got = "raced"
		}
		if got != want {
			t.Errorf("a stage with %s was %s, want %s", view, got, want)
		}
	}
}
