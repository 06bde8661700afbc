package server

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/script/packed"
	"gradlab/internal/script/syntax"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/demos"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) findBoard(r *http.Request) (*keptBoard, error) {
	if c := s.boards[cmp.Or(chi.URLParam(r, "dataset"), r.URL.Query().Get("dataset"), challenge.Datasets[0])]; c != nil {
		return c, nil
	}
	return nil, reply.Refuse(http.StatusNotFound, "the challenge has boards for "+strings.Join(challenge.Datasets, ", "))
}

// runAttempt takes its turn among the user's runs.
func (s *Server) runAttempt(ctx context.Context, user account.User, attempt challenge.Attempt, read func(*analysis.Analysis)) error {
	draft, err := attempt.Draft()
	if inScript, ok := errors.AsType[*syntax.Error](err); ok {
		return inScript
	} else if err != nil {
		return err
	}
	return s.runs.Rank(ctx, draft, host.Options{User: user, Local: true}, func(*analysis.Analysis) {}, read)
}

// rival runs mgrad's attempt once for everybody, so it counts against no student's quota.
func (s *Server) rival(c *keptBoard, seed int64) (*challenge.Outcome, error) {
	return s.rivals.Get(c.dataset, seed, func(attempt challenge.Attempt, read func(*analysis.Analysis)) error {
		return s.runAttempt(s.closing, account.User{}, attempt, read)
	})
}

func (s *Server) challengePage(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	rival, err := s.rival(c, challenge.BoardSeed)
	board, failure := c.board.Read()
	if err = cmp.Or(err, failure); err != nil {
		return err
	}
	var own challenge.Entry
	for _, e := range board.Entries {
		if user := userOf(r); e.Owner == user.Account && !user.Teacher() {
			own = e
		}
	}
	query, first := r.URL.Query(), plan.PointsOf(rival.FirstCurve()).String()
	if query.Has("source") || (own.Source != "" && !query.Has("points") && !query.Has("curve") && !reply.Embeds(r)) {
		return reply.Page(w, r, http.StatusOK, templates.ScriptChallenge(c.dataset, own.Nickname, cmp.Or(query.Get("source"), own.Source)))
	}
	points, err := demos.ReadCurve(query.Get("points"))
	if err != nil {
		points = own.Points
	}
	return reply.Page(w, r, http.StatusOK, templates.Challenge(c.dataset, own.Nickname, cmp.Or(plan.PointsOf(points).String(), first), first))
}

// curve draws the query's points.
func (s *Server) curve(r *http.Request, c *keptBoard) (viz.Figure, error) {
	rival, err := s.rival(c, challenge.BoardSeed)
	if err != nil {
		return viz.Figure{}, err
	}
	points := rival.FirstCurve()
	if text := r.URL.Query().Get("points"); text != "" {
		if points, err = demos.ReadCurve(text); err != nil {
			return viz.Figure{}, badRequest(err)
		}
	}
	return rival.Figure(points), nil
}

func (s *Server) curvePicture(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	f, err := s.curve(r, c)
	if err != nil {
		return err
	}
	return reply.JSON(w, http.StatusOK, live.PictureOf(demos.Picture{Figures: []viz.Figure{f}}))
}

func (s *Server) curveFigure(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	if _, err := stateless.ChosenFigure(r, "curve"); err != nil {
		return err
	}
	f, err := s.curve(r, c)
	if err != nil {
		return err
	}
	return s.sendFigure(w, r, c.dataset+"-curve", "A curve for "+c.dataset, 0, func() (viz.Figure, error) { return f, nil })
}

// readAttempt takes what the challenge's page sends: a script, or points, which are pairs γ:v with commas between them.
func readAttempt(r *http.Request) (nickname string, made challenge.Sampler, err error) {
	var sent struct {
		Nickname string  `json:"nickname"`
		Points   string  `json:"points"`
		Source   *string `json:"source"`
	}
	switch err = readJSON(r, &sent); {
	case err != nil:
	case sent.Source == nil:
		made.Points, err = demos.ReadCurve(sent.Points)
	case sent.Points != "":
		err = errors.New("give points or a source, not both")
	default:
		if made.Source, err = packed.Text(*sent.Source); err == nil && made.Source == "" {
			err = errors.New("the script is empty; write one, or start from an example")
		}
	}
	return sent.Nickname, made, err
}

// try runs a sampler, and says how it did against the rival on the same seed.
func (s *Server) try(r *http.Request, c *keptBoard, made challenge.Sampler, seed int64) (result challenge.Result, report string, err error) {
	rival, err := s.rival(c, seed)
	if err != nil {
		return result, "", err
	}
	mark := func(run *analysis.Analysis) { result = rival.Mark(run) }
	if err := s.runAttempt(r.Context(), userOf(r), challenge.Attempt{Dataset: c.dataset, Sampler: made, Seed: seed}, mark); err != nil {
		return result, "", err
	}
	return result, challenge.Report(made, result, rival.Result), nil
}

func (s *Server) practise(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	_, made, err := readAttempt(r)
	if err != nil {
		return badRequest(err)
	}
	_, report, err := s.try(r, c, made, challenge.PracticeSeed)
	if err != nil {
		return badRequest(err)
	}
	return reply.JSON(w, http.StatusOK, map[string]string{"report": report})
}

func (s *Server) enter(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	nickname, made, err := readAttempt(r)
	if err != nil {
		return badRequest(err)
	}
	if nickname, err = challenge.Nickname(nickname); err != nil {
		return badRequest(err)
	}
	board, err := c.board.Read()
	if err != nil {
		return badRequest(err)
	}
	if _, err := board.Place(userOf(r).Account, nickname); err != nil { // before the work, and again after it
		return badRequest(err)
	}
	result, report, err := s.try(r, c, made, challenge.BoardSeed)
	if err != nil {
		return badRequest(err)
	}
	var stamp string
	err = c.board.Change(func(b *challenge.Board) error {
		err := b.Enter(userOf(r).Account, nickname, made, result)
		stamp = b.Named(nickname).Stamp()
		return err
	})
	if err != nil {
		return badRequest(err)
	}
	return reply.JSON(w, http.StatusCreated, map[string]string{"report": report, "stamp": stamp})
}
