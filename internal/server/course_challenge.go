package server

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/demos"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) findBoard(r *http.Request) (*keptBoard, error) {
	if c := s.boards[cmp.Or(chi.URLParam(r, "dataset"), r.URL.Query().Get("dataset"), challenge.Datasets[0])]; c != nil {
		return c, nil
	}
	return nil, refuse(http.StatusNotFound, "the challenge has boards for "+strings.Join(challenge.Datasets, ", "))
}

// runAttempt takes its turn among the user's runs.
func (s *Server) runAttempt(ctx context.Context, user account.User, attempt challenge.Attempt) (outcome *challenge.Outcome, err error) {
	draft, err := attempt.Draft()
	if err != nil {
		return nil, err
	}
	err = s.runs.Rank(ctx, draft, host.Options{User: user, Local: true}, func(*analysis.Analysis) {}, func(run *analysis.Analysis) {
		outcome = challenge.OutcomeOf(run)
	})
	return outcome, err
}

// rival runs mgrad's attempt once for everybody, so it counts against no student's quota.
func (s *Server) rival(c *keptBoard, seed int64) (*challenge.Outcome, error) {
	return s.rivals.Get(fmt.Sprint(c.dataset, " ", seed), func() (*challenge.Outcome, error) {
		return s.runAttempt(s.closing, account.User{}, challenge.Attempt{Dataset: c.dataset, Seed: seed})
	})
}

func (s *Server) challengePage(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	rival, err := s.rival(c, challenge.BoardSeed)
	board, failure := c.board.Read()
	if err = cmp.Or(err, failure); err != nil {
		return err
	}
	first := rival.FirstCurve()
	own := challenge.Entry{Points: first}
	for _, e := range board.Entries {
		if user := userOf(r); e.Owner == user.Account && !user.Teacher() {
			own = e
		}
	}
	points, err := demos.ReadCurve(r.URL.Query().Get("points"))
	if err != nil {
		points = own.Points
	}
	return render(w, r, http.StatusOK, templates.Challenge(c.dataset, own.Nickname, plan.PointsOf(points).String(), plan.PointsOf(first).String()))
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
	return writeJSON(w, http.StatusOK, live.PictureOf(demos.Picture{Figures: []viz.Figure{f}}))
}

func (s *Server) curveFigure(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	if _, err := chosenFigure(r, "curve"); err != nil {
		return err
	}
	f, err := s.curve(r, c)
	if err != nil {
		return err
	}
	return s.sendFigure(w, r, c.dataset+"-curve", "A curve for "+c.dataset, 0, func() (viz.Figure, error) { return f, nil })
}

// drawnCurve is what the challenge's page sends. Points are pairs γ:v, with commas between them.
type drawnCurve struct {
	Nickname string `json:"nickname"`
	Points   string `json:"points"`
}

func readDrawnCurve(r *http.Request) (nickname string, points [][2]float64, err error) {
	var a drawnCurve
	if err := readJSON(r, &a); err != nil {
		return "", nil, err
	}
	points, err = demos.ReadCurve(a.Points)
	return a.Nickname, points, err
}

// try runs a curve, and says how it did against the rival on the same seed.
func (s *Server) try(r *http.Request, c *keptBoard, points [][2]float64, seed int64) (result challenge.Result, report string, err error) {
	rival, err := s.rival(c, seed)
	if err != nil {
		return result, "", err
	}
	outcome, err := s.runAttempt(r.Context(), userOf(r), challenge.Attempt{Dataset: c.dataset, Points: points, Seed: seed})
	if err != nil {
		return result, "", err
	}
	return outcome.Result, challenge.Report(outcome.Result, rival.Result), nil
}

func (s *Server) practise(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	_, points, err := readDrawnCurve(r)
	if err != nil {
		return badRequest(err)
	}
	_, report, err := s.try(r, c, points, challenge.PracticeSeed)
	if err != nil {
		return badRequest(err)
	}
	return writeJSON(w, http.StatusOK, map[string]string{"report": report})
}

func (s *Server) enter(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	nickname, points, err := readDrawnCurve(r)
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
	result, report, err := s.try(r, c, points, challenge.BoardSeed)
	if err != nil {
		return badRequest(err)
	}
	var stamp string
	err = c.board.Change(func(b *challenge.Board) error {
		err := b.Enter(userOf(r).Account, nickname, points, result)
		stamp = b.Named(nickname).Stamp()
		return err
	})
	if err != nil {
		return badRequest(err)
	}
	return writeJSON(w, http.StatusCreated, map[string]string{"report": report, "stamp": stamp})
}
