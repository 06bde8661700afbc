// Package server holds the dashboard's routes and access rules, and serves package live over websockets.
//
// routes.go leads to every address. The handlers are in the files of their part of the site: stage.go, run_*.go,
// data_*.go, course_*.go and class_*.go. Those that need no store are in package stateless. host.go presents the run
// manager to that, and to live.
package server

import (
	"context"
	"net/url"
	"sync"

	"github.com/go-chi/chi/v5"
	"golang.org/x/sync/semaphore"

	"gradlab/internal/cache"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/server/access"
	"gradlab/internal/server/classroom"
	"gradlab/internal/server/reproducer"
	"gradlab/internal/server/stateless"
	"gradlab/internal/store"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// Config is what a dashboard serves.
type Config struct {
	Runs  *host.Manager
	Store *store.Folder
	// Class is nil for a server that one person uses.
	Class *access.Class
	// Site, if set, has the programs with which students' stages compute on their own devices.
	Site *Site
	// URL, if set, is where the class reaches the server. Nearby is a guess at that, for links that are drawn on a page
	// that was opened as localhost.
	URL, Nearby *url.URL
	// Course is ours if it is nil. A browser must be given one.
	Course lessons.Course
	// Version names this build, on the results that it keeps.
	Version string
}

// Server is the dashboard.
type Server struct {
	chi.Router
	config   Config
	runs     *host.Manager
	store    *store.Folder
	library  *store.Library
	models   *cache.Cache[*chosenModel]
	runPages runPages
	paper    *reproducer.Queue
	// redirections go by the keys of the presses that they answered.
	redirections *cache.Cache[*redirection]
	// stages has a *live.Stage for each stageKey.
	stages     sync.Map
	thumbnails *cache.Cache[*thumbnail]
	screen     classroom.Screen
	polls      *classroom.Kept[poll.Polls]
	roster     *classroom.Roster
	pages      *stateless.Pages
	// boards go by their data sets. rivals has the attempts that they are judged against.
	boards map[string]*keptBoard
	rivals challenge.Rivals

	sockets, requests, openStages access.Tally
	frameShare                    *classroom.FrameShare
	crowd                         classroom.Crowd
	studentFiles, teacherFiles    *semaphore.Weighted

	// closing ends the websockets and the reproduction, which outlive an http.Server's shutdown.
	closing    context.Context
	close      context.CancelFunc
	background sync.WaitGroup
}

// New returns the dashboard.
func New(config Config) *Server {
	if config.Course == nil {
		config.Course = ourCourse()
	}
	s := &Server{
		Router: chi.NewRouter(), config: config, runs: config.Runs, store: config.Store,
		library: store.NewLibrary(config.Store, config.Runs.Packer), frameShare: classroom.NewFrameShare(), models: cache.New[*chosenModel](chosenModelsBytes),
		thumbnails: cache.New[*thumbnail](thumbnailsBytes), redirections: cache.New[*redirection](redirectionsBytes),
		polls: classroom.Keep[poll.Polls](config.Store, "polls"), roster: classroom.NewRoster(),
		boards: newBoards(config.Store), rivals: challenge.NewRivals(),
		studentFiles: semaphore.NewWeighted(fileRoom), teacherFiles: semaphore.NewWeighted(fileRoom),
	}
	s.pages = stateless.New(pagesHost{s})
	s.pages.Course = config.Course
	s.closing, s.close = context.WithCancel(context.Background())
	s.startReproducer()
	s.route()
	if !templates.OnSite { // where a page is waiting for this start
		s.prepareDefaults()
	}
	return s
}

// prepareDefaults puts the priors of the bare stage and form in the cache. If that fails, so will their runs, with the reason.
func (s *Server) prepareDefaults() {
	for _, values := range []url.Values{form.StageDefault(), form.Default()} {
		spec, _ := form.Spec(values)
		if draft, err := plan.Check(spec, nil); err == nil {
			_, _ = s.runs.Prepare(s.closing, draft)
		}
	}
}

// Close ends the websockets and waits for them.
func (s *Server) Close() {
	s.close()
	s.background.Wait()
}
