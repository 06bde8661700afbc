package server

import (
	"errors"
	"net/http"
	"net/url"
	"slices"

	"gradlab/internal/account"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// pollOf finds none on a server without a class, where nobody could reveal its answer.
func (s *Server) pollOf(l lessons.Lesson) (poll.Poll, error) {
	if s.config.Class == nil {
		return poll.Poll{}, nil
	}
	polls, err := s.polls.Read()
	if err != nil {
		return poll.Poll{}, err
	}
	return (*polls)[l.PollKey], nil
}

// voteOf returns the user's choice, or -1.
func (s *Server) voteOf(user account.User, pollKey string, asked poll.Poll) int {
	if asked.Phase != poll.NotAsked {
		if choice, voted := asked.Votes[s.config.Class.Ballot(user.Account, pollKey, asked.Round)]; voted {
			return choice
		}
	}
	return -1
}

func (s *Server) movePoll(w http.ResponseWriter, r *http.Request, index int) error {
	phase, l := poll.Phase(r.PostForm.Get("stage")), s.config.Course[index]
	if !l.HasQuestion() {
		return reply.Refuse(http.StatusNotFound, "This lesson has no question.")
	}
	if !r.PostForm.Has("stage") || !slices.Contains([]poll.Phase{poll.NotAsked, poll.Voting, poll.TallyShown, poll.Answered}, phase) {
		return reply.Refuse(http.StatusBadRequest, "stage: must be voting, tally or answer, or empty to withdraw the question")
	}
	query := r.URL.Query()
	if phase == poll.Voting { // what the page gave away before is not for this round
		for _, given := range []string{"guess", "answer", templates.ExperimentShown} {
			query.Del(given)
		}
	}
	return s.changePolls(w, r, index, query, func(polls *poll.Polls) error { return polls.Move(l.PollKey, phase) })
}

func (s *Server) vote(w http.ResponseWriter, r *http.Request, index int) error {
	l, user := s.config.Course[index], userOf(r)
	switch choice := stateless.ChoiceIn(l, r.PostForm.Get("guess")); {
	case user.Teacher():
		return reply.Refuse(http.StatusForbidden, "The teacher has no vote.")
	case choice < 0:
		return s.showLesson(w, r, index, r.URL.Query(), errors.New("choose one of the answers, then vote"))
	default:
		ballot := func(round int) string { return s.config.Class.Ballot(user.Account, l.PollKey, round) }
		return s.changePolls(w, r, index, r.URL.Query(), func(polls *poll.Polls) error { return polls.Vote(l.PollKey, ballot, choice) })
	}
}

// changePolls leads back to the question, on a page with this query.
func (s *Server) changePolls(w http.ResponseWriter, r *http.Request, index int, query url.Values, edit func(*poll.Polls) error) error {
	if err := s.polls.Change(edit); err != nil {
		return s.showLesson(w, r, index, r.URL.Query(), err)
	}
	page := url.URL{Path: "/lessons/" + s.config.Course[index].Name, RawQuery: query.Encode(), Fragment: "question"}
	return reply.Redirect(w, r, page.String())
}
