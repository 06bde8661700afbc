// Package server holds the dashboard's routes, websockets and access rules.
package server

import (
	"context"
	"net/http"
	"sync"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/form"
	"gradlab/internal/runs"
)

// Server is the dashboard.
type Server struct {
	chi.Router
	runs    *runs.Manager
	boards  boards
	uploads uploads
	paper   reproduction

	// closing ends the websockets and the reproduction, which outlive an http.Server's shutdown.
	closing    context.Context
	close      context.CancelFunc
	background sync.WaitGroup
}

// New returns the dashboard for a manager's runs.
func New(manager *runs.Manager) *Server {
	s := &Server{Router: chi.NewRouter(), runs: manager}
	s.closing, s.close = context.WithCancel(context.Background())
	s.Use(middleware.Recoverer, securityHeaders, loopbackHostsOnly, sameOriginOnly, limitBody, middleware.GetHead)
	s.NotFound(func(w http.ResponseWriter, r *http.Request) {
		refuse(w, r, http.StatusNotFound, "There is nothing at this address.")
	})
	s.MethodNotAllowed(func(w http.ResponseWriter, r *http.Request) {
		refuse(w, r, http.StatusMethodNotAllowed, "This address does not take "+r.Method+".")
	})

	s.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) { writeJSON(w, http.StatusOK, map[string]bool{"ok": true}) })
	s.Get("/api/runs/{id}/ws", s.withRun(s.watch))
	s.Get("/api/sweep/ws", s.withRuns(s.watchSweep))
	s.Get("/api/compare/ws", s.withRuns(s.watchComparison))
	s.Get("/api/lessons/{name}/ws", withLesson(s.watchLesson))
	s.Get("/api/paper/ws", s.watchPaper)
	s.Group(func(r chi.Router) {
		r.Use(middleware.Compress(5))
		r.Get("/static/{version}/*", serveStatic)
		r.Get("/", s.homePage)
		r.Get("/runs", s.historyPage)
		r.With(parseForm).Post("/runs", s.submitForm)
		r.Get("/runs/{id}", s.withRun(s.runPage))
		r.Get("/compare", s.comparePage)
		r.Get("/sweep", s.sweepPage)
		r.With(parseForm).Post("/sweep", s.startSweep)
		r.Get("/lessons", lessonsPage)
		r.Get("/lessons/{name}", withLesson(s.lessonPage))
		r.With(parseForm).Post("/lessons/{name}", withLesson(s.startLesson))
		r.Get("/playground", playgroundPage)
		r.Get("/paper", paperPage)
		r.With(parseForm).Post("/paper", s.controlPaper)
		r.Get("/data", s.dataPage)
		r.Post("/data", s.uploadFile)
		r.With(parseForm).Get("/data/{upload}", s.previewFile)
		r.With(parseForm).Post("/data/{upload}", s.previewFile)
		r.Post("/data/sets/{name}/remove", s.removeDataset)
		r.Get("/qr.svg", qrCode)

		r.Post("/api/runs", s.createRun)
		r.Get("/api/runs/{id}", s.withRun(describeRun))
		r.Delete("/api/runs/{id}", s.withRun(deleteRun))
		r.Post("/api/runs/{id}/pause", s.withRun(control((*runs.Run).Pause)))
		r.Post("/api/runs/{id}/resume", s.withRun(control((*runs.Run).Resume)))
		r.Post("/api/runs/{id}/step", s.withRun(control((*runs.Run).Step)))
		r.Post("/api/runs/{id}/stop", s.withRun(control((*runs.Run).Stop)))
		r.Post("/api/runs/{id}/pace", s.withRun(setPace))
		r.Get("/api/runs/{id}/figures/{plot}.{format}", s.withRun(s.figure))
		r.Get("/api/runs/{id}/ranking.{format}", s.withRun(rankingFile))
		r.Get("/api/runs/{id}/posterior.csv", s.withRun(posteriorFile))
		r.Get("/api/runs/{id}/draws.csv", s.withRun(drawsFile))
		r.Get("/api/runs/{id}/draws.zip", s.withRun(stanFile))
		r.Post("/api/runs/{id}/predictions.csv", s.withRun(predictionsFile))
		r.Post("/api/data", s.createDataset)
		r.Delete("/api/data/{name}", s.removeDataset)
		r.Get("/api/playground", playgroundScene)
	})

	// Planning the default run puts its prior in the cache. If that fails, so will the run, with the reason.
	_, _ = s.planForm(form.Default())
	return s
}

// Close ends the websockets and waits for them.
func (s *Server) Close() {
	s.close()
	s.background.Wait()
}

type runHandler func(http.ResponseWriter, *http.Request, *runs.Run)

func (s *Server) withRun(handle runHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		run := s.runs.Find(chi.URLParam(r, "id"))
		if run == nil {
			refuse(w, r, http.StatusNotFound, "There is no run with this id. It may have been deleted.")
			return
		}
		handle(w, r, run)
	}
}
