package server

import (
	"errors"
	"net/http"
	"net/url"
	"slices"

	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/poll"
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
	return (*polls)[l.Name], nil
}

// voteOf returns the visitor's choice, or -1.
func (s *Server) voteOf(r *http.Request, l lessons.Lesson, asked poll.Poll) int {
	if asked.Phase != poll.NotAsked {
		if choice, voted := asked.Votes[s.config.Class.Ballot(userOf(r).Account, l.Name, asked.Round)]; voted {
			return choice
		}
	}
	return -1
}

func (s *Server) movePoll(w http.ResponseWriter, r *http.Request, index int) error {
	phase, name := poll.Phase(r.PostForm.Get("stage")), lessons.All[index].Name
	if !r.PostForm.Has("stage") || !slices.Contains([]poll.Phase{poll.NotAsked, poll.Voting, poll.TallyShown, poll.Answered}, phase) {
		return refuse(http.StatusBadRequest, "stage: must be voting, tally or answer, or empty to withdraw the question")
	}
	return s.changePolls(w, r, index, func(polls *poll.Polls) error { return polls.Move(name, phase) })
}

func (s *Server) vote(w http.ResponseWriter, r *http.Request, index int) error {
	l, user := lessons.All[index], userOf(r)
	switch choice := choiceIn(l, r.PostForm.Get("guess")); {
	case user.Teacher():
		return refuse(http.StatusForbidden, "The teacher has no vote.")
	case choice < 0:
		return s.showLesson(w, r, index, r.URL.Query(), errors.New("choose one of the answers, then vote"))
	default:
		ballot := func(round int) string { return s.config.Class.Ballot(user.Account, l.Name, round) }
		return s.changePolls(w, r, index, func(polls *poll.Polls) error { return polls.Vote(l.Name, ballot, choice) })
	}
}

// changePolls leads back to the question, with any experiment that its page had.
func (s *Server) changePolls(w http.ResponseWriter, r *http.Request, index int, edit func(*poll.Polls) error) error {
	if err := s.polls.Change(edit); err != nil {
		return s.showLesson(w, r, index, r.URL.Query(), err)
	}
	page := url.URL{Path: "/lessons/" + lessons.All[index].Name, RawQuery: r.URL.Query().Encode(), Fragment: "question"}
	return redirect(w, r, page.String())
}
