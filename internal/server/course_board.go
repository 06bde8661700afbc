package server

import (
	"io"
	"net/http"
	"net/url"
	"sync"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/live"
	"gradlab/internal/report"
	"gradlab/internal/server/classroom"
	"gradlab/internal/store"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/turn"
	"gradlab/web/templates"
)

// keptBoard is the challenge's board for one data set.
type keptBoard struct {
	dataset string
	board   *classroom.Kept[challenge.Board]

	mu sync.Mutex
	// rows is shared by all who watch, and ranked is the version of the board that it was made from.
	ranked *challenge.Board
	rows   []challenge.Row
}

func newBoards(settings store.Settings) map[string]*keptBoard {
	boards := map[string]*keptBoard{}
	for _, dataset := range challenge.Datasets {
		boards[dataset] = &keptBoard{dataset: dataset, board: classroom.Keep[challenge.Board](settings, "board for "+dataset)}
	}
	return boards
}

func (c *keptBoard) ranking(rival challenge.Result) ([]challenge.Row, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	board, err := c.board.Read()
	if err == nil && board != c.ranked {
		c.ranked, c.rows = board, board.Rank(rival)
	}
	return c.rows, err
}

func (s *Server) watchBoard(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	rival, err := s.rival(c, challenge.BoardSeed)
	if err != nil {
		return err
	}
	build := func(url.Values) live.Content {
		rows, err := c.ranking(rival.Result)
		board := templates.Board(c.dataset, rows, userOf(r).Account)
		if err != nil {
			board = templates.Text(templates.Sentence(err.Error()))
		}
		return live.Content{Slots: live.Slots{"board": board}}
	}
	return s.stream(w, r, live.Panel{Version: func() any { return c.board.Changes() }, Build: build}.Serve)
}

func (s *Server) boardFile(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	rival, err := s.rival(c, challenge.BoardSeed)
	if err != nil {
		return err
	}
	return s.sendComputed(w, r, file{name: "challenge-" + c.dataset + ".csv", mediaType: csvType, write: func(w io.Writer, _ turn.Yield) error {
		rows, err := c.ranking(rival.Result)
		if err != nil {
			return err
		}
		return report.WriteCells(w, challenge.Cells(rows))
	}})
}

func removeEntry(w http.ResponseWriter, r *http.Request, c *keptBoard) error {
	return finish(w, c.board.Change(func(b *challenge.Board) error { return b.Remove(userOf(r).Account, chi.URLParam(r, "entry")) }))
}

func clearBoard(w http.ResponseWriter, _ *http.Request, c *keptBoard) error {
	return finish(w, c.board.Change(func(b *challenge.Board) error {
		*b = challenge.Board{}
		return nil
	}))
}
