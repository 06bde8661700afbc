package stateless

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/homework"
	"gradlab/internal/turn"
)

// findField has no key if the exercise withholds that, so no answer can be tried against one.
func (p *Pages) findField(r *http.Request) (homework.Field, error) {
	l, _, _ := p.Course.Find(chi.URLParam(r, "lesson"))
	for _, e := range l.Exercises {
		if e.Field.ID != "" && e.Field.ID == chi.URLParam(r, "exercise") {
			return e.Public().Field, nil
		}
	}
	return homework.Field{}, reply.Refuse(http.StatusNotFound, "There is no such exercise. If the lesson has changed, load its page again.")
}

func (p *Pages) marker(r *http.Request) homework.Marker {
	return homework.Marker{
		Do:     func(work func(turn.Yield) error) error { return p.host.Do(r, work) },
		Rank:   func(draft *plan.Draft, read func(*analysis.Analysis)) error { return p.host.Rank(r, draft, read) },
		Rivals: p.rivals,
	}
}

// rival goes on if this visitor leaves, since others may be waiting for it.
func (p *Pages) rival(r *http.Request, dataset string) (*challenge.Outcome, error) {
	return p.marker(r.WithContext(context.WithoutCancel(r.Context()))).Rival(dataset)
}

// checkAnswer takes the answer as the request's body.
func (p *Pages) checkAnswer(w http.ResponseWriter, r *http.Request, f homework.Field) error {
	answer, err := postedScript(r) // no other answer is as long
	if err == nil && f.Dataset != "" {
		_, err = p.rival(r, f.Dataset)
	}
	if err != nil {
		return err
	}
	mark, err := p.marker(r).Mark(f, answer)
	if err != nil {
		return err
	}
	return reply.JSON(w, http.StatusOK, mark)
}

// readNumber says how a number will be read.
func (p *Pages) readNumber(w http.ResponseWriter, r *http.Request) error {
	return p.checkAnswer(w, r, homework.Field{Kind: homework.Number})
}

// answerCurve draws the query's points, or with none, the curve to start from.
func (p *Pages) answerCurve(w http.ResponseWriter, r *http.Request) error {
	dataset := chi.URLParam(r, "dataset")
	if !slices.Contains(challenge.Datasets, dataset) {
		return reply.Refuse(http.StatusNotFound, "the challenge has no data set of this name")
	}
	rival, err := p.rival(r, dataset)
	if err != nil {
		return err
	}
	first := plan.PointsOf(rival.FirstCurve()).String()
	points, err := demos.ReadCurve(cmp.Or(r.URL.Query().Get("points"), first))
	if err != nil {
		return badRequest(err)
	}
	return reply.JSON(w, http.StatusOK, struct {
		Figure json.RawMessage `json:"figure"`
		First  string          `json:"first"`
	}{rival.Figure(points).JSON(), first})
}

// Rank passes on a race that is too large for a device.
func (a *alone) Rank(r *http.Request, draft *plan.Draft, read func(*analysis.Analysis)) error {
	err := a.builder().Rank(r.Context(), draft, read)
	if err != nil && r.Context().Err() == nil {
		return errElsewhere
	}
	return err
}
