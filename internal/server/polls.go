package server

import (
	"errors"
	"net/http"
	"net/url"
	"slices"

	"gradlab/internal/server/classroom"
	"gradlab/internal/teach/lessons"
)

// pollOf finds none on a server without a class, where nobody could reveal its answer.
func (s *Server) pollOf(l lessons.Lesson) (classroom.Poll, error) {
	if s.config.Class == nil {
		return classroom.Poll{}, nil
	}
	polls, err := s.polls.Read()
	if err != nil {
		return classroom.Poll{}, err
	}
	return (*polls)[l.Name], nil
}

// voteOf returns the visitor's choice, or -1.
func (s *Server) voteOf(r *http.Request, l lessons.Lesson, poll classroom.Poll) int {
	if poll.Stage != classroom.NotAsked {
		if choice, voted := poll.Votes[s.config.Class.Ballot(userOf(r).Account, l.Name, poll.Round)]; voted {
			return choice
		}
	}
	return -1
}

func (s *Server) movePoll(w http.ResponseWriter, r *http.Request, index int) {
	stage, name := classroom.Stage(r.PostForm.Get("stage")), lessons.All[index].Name
	if !r.PostForm.Has("stage") || !slices.Contains([]classroom.Stage{classroom.NotAsked, classroom.Voting, classroom.TallyShown, classroom.Answered}, stage) {
		refuse(w, r, http.StatusBadRequest, "stage: must be voting, tally or answer, or empty to withdraw the question")
		return
	}
	s.changePolls(w, r, index, func(polls *classroom.Polls) error { return polls.Move(name, stage) })
}

func (s *Server) vote(w http.ResponseWriter, r *http.Request, index int) {
	l, user := lessons.All[index], userOf(r)
	switch choice := choiceIn(l, r.PostForm.Get("guess")); {
	case user.Teacher():
		refuse(w, r, http.StatusForbidden, "The teacher has no vote.")
	case choice < 0:
		s.showLesson(w, r, index, r.URL.Query(), errors.New("choose one of the answers, then vote"))
	default:
		ballot := func(round int) string { return s.config.Class.Ballot(user.Account, l.Name, round) }
		s.changePolls(w, r, index, func(polls *classroom.Polls) error { return polls.Vote(l.Name, ballot, choice) })
	}
}

// changePolls leads back to the question, with any experiment that its page had.
func (s *Server) changePolls(w http.ResponseWriter, r *http.Request, index int, edit func(*classroom.Polls) error) {
	if err := s.polls.Change(edit); err != nil {
		s.showLesson(w, r, index, r.URL.Query(), err)
		return
	}
	page := url.URL{Path: "/lessons/" + lessons.All[index].Name, RawQuery: r.URL.Query().Encode(), Fragment: "question"}
	http.Redirect(w, r, page.String(), http.StatusSeeOther)
}
