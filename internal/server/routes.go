package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/host"
	"gradlab/internal/server/qr"
	"gradlab/internal/server/reply"
)

// router is chi's, for handlers that return their errors.
type router struct{ mux chi.Router }

func (r router) With(rules ...func(http.Handler) http.Handler) router {
	return router{r.mux.With(rules...)}
}

func (r router) Get(pattern string, h handler)    { r.mux.Get(pattern, h.ServeHTTP) }
func (r router) Post(pattern string, h handler)   { r.mux.Post(pattern, h.ServeHTTP) }
func (r router) Put(pattern string, h handler)    { r.mux.Put(pattern, h.ServeHTTP) }
func (r router) Patch(pattern string, h handler)  { r.mux.Patch(pattern, h.ServeHTTP) }
func (r router) Delete(pattern string, h handler) { r.mux.Delete(pattern, h.ServeHTTP) }

func (s *Server) route() {
	s.Use(logRequests, securityHeaders, s.behindProxy, s.identify, s.offerPrograms, sameOriginOnly, limitBody, s.answerRepeats, middleware.GetHead)
	s.NotFound(membersOnly(handler(reply.Refuse(http.StatusNotFound, "There is nothing at this address.").Send)).ServeHTTP)
	s.MethodNotAllowed(membersOnly(handler(reply.Refuse(http.StatusMethodNotAllowed, "This address does not take that method.").Send)).ServeHTTP)

	open := router{s}.With(middleware.Compress(5))
	open.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) error {
		return reply.JSON(w, http.StatusOK, map[string]bool{"ok": true})
	})
	open.Get("/static/{version}/*", serveStatic)
	members := open.With(membersOnly)
	s.routePages(members)
	s.routeAPI(members)
	s.routeData(members)
	s.routeSweep(members)
	s.routeCourse(members)
	s.routePaper(members)
	s.routeStateless(members)

	sockets := router{s}.With(membersOnly)
	sockets.Get("/api/runs/{id}/ws", reply.With(s.findRun, s.watchRun))
	sockets.Get("/api/stage/ws", s.watchStage)
	sockets.Get("/api/sweep/ws", reply.With(s.namedRuns, s.watchSweep))
	sockets.Get("/api/compare/ws", reply.With(s.namedRuns, s.watchComparison))
	sockets.Get("/api/lessons/{name}/ws", reply.With(s.pages.FindLesson, s.watchLesson))
	sockets.Get("/api/challenge/{dataset}/ws", reply.With(s.findBoard, s.watchBoard))
	sockets.Get("/api/paper/ws", s.watchPaper)

	if s.config.Class != nil {
		s.routeClass(open, sockets)
	}
}

func (s *Server) routeStateless(r router) {
	for _, route := range s.pages.Routes() {
		ruled := r
		if route.Costly {
			ruled = r.With(s.costly)
		}
		ruled.mux.Method(route.Method, route.Pattern, handler(route.Handle))
	}
}

func (s *Server) routePages(r router) {
	forms := r.With(s.costly, parseForm)
	forms.Post("/", s.keepRace)
	r.Get("/thumbnails/{name}", s.thumbnail)
	r.Get("/runs", s.historyPage)
	forms.Post("/runs", s.submitForm)
	r.Get("/runs/{id}", reply.With(s.findRun, s.runPage))
	r.Get("/compare", s.comparePage)
	r.Get("/qr.svg", qr.Handler(s.origin))
}

func (s *Server) routeAPI(r router) {
	costly := r.With(s.costly)
	owned := r.With(checking(func(r *http.Request) error { return s.checkControl(r, chi.URLParam(r, "id")) }))
	r.Get("/api/runs", s.listRuns)
	costly.Post("/api/runs", s.createRun)
	r.Delete("/api/runs", s.deleteRuns)
	r.Get("/api/runs/{id}", reply.With(s.findRun, s.describeRun))
	owned.Patch("/api/runs/{id}", s.renameRun)
	owned.Delete("/api/runs/{id}", s.deleteRun)
	owned.Post("/api/runs/{id}/pause", s.control((*host.Run).Pause))
	owned.Post("/api/runs/{id}/resume", s.resumeRun)
	owned.Post("/api/runs/{id}/step", s.control((*host.Run).Step))
	owned.Post("/api/runs/{id}/stop", s.control((*host.Run).Stop))
	owned.Post("/api/runs/{id}/pace", reply.With(s.findRun, s.setPace))
	owned.With(s.costly).Post("/api/runs/{id}/extend", reply.With(s.findRun, s.extendRun))
	owned.With(s.costly, s.holdsFile).Post(drawsRoute, reply.With(s.findRun, s.postDraws))
	owned.Post("/api/runs/{id}/entries/{label}/end", reply.With(s.findRun, s.endEntry))
	costly.Get("/api/runs/{id}/report.html", reply.With(s.findRun, s.reportFile))
	costly.Get("/api/runs/{id}/figures/{plot}.{format}", reply.With(s.findRun, s.runFigure))
	r.Get("/api/runs/{id}/ranking.{format}", reply.With(s.findRun, rankingFile))
	costly.Get("/api/runs/{id}/posterior.csv", reply.With(s.findReadableRun, s.posteriorFile))
	costly.Get("/api/runs/{id}/effects.csv", reply.With(s.findReadableRun, s.effectsFile))
	costly.Get("/api/runs/{id}/draws.csv", reply.With(s.findReadableRun, s.drawsFile))
	costly.Get("/api/runs/{id}/draws.zip", reply.With(s.findReadableRun, s.stanFile))
	costly.Get("/api/runs/{id}/target.zip", reply.With(s.findReadableRun, s.runTarget))
	costly.Post("/api/target.zip", s.specTarget)
	costly.Get("/api/stage/figures/{plot}.{format}", s.stageFigure)
	costly.Get("/api/compare/figures/{plot}.{format}", reply.With(s.namedRuns, s.comparisonFigure))
}
