package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/host"
	"gradlab/web/templates"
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
	s.Use(logRequests, securityHeaders, s.behindProxy, s.identify, sameOriginOnly, limitBody, middleware.GetHead)
	s.NotFound(membersOnly(handler(refuse(http.StatusNotFound, "There is nothing at this address.").send)).ServeHTTP)
	s.MethodNotAllowed(membersOnly(handler(refuse(http.StatusMethodNotAllowed, "This address does not take that method.").send)).ServeHTTP)

	open := router{s}.With(middleware.Compress(5))
	open.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) error {
		return writeJSON(w, http.StatusOK, map[string]bool{"ok": true})
	})
	open.Get("/static/{version}/*", serveStatic)
	s.routePages(open.With(membersOnly))
	s.routeAPI(open.With(membersOnly))
	s.routeCourse(open.With(membersOnly))

	sockets := router{s}.With(membersOnly)
	sockets.Get("/api/runs/{id}/ws", with(s.findRun, s.watchRun))
	sockets.Get("/api/stage/ws", s.watchStage)
	sockets.Get("/api/sweep/ws", with(s.namedRuns, s.watchSweep))
	sockets.Get("/api/compare/ws", with(s.namedRuns, s.watchComparison))
	sockets.Get("/api/lessons/{name}/ws", with(findLesson, s.watchLesson))
	sockets.Get("/api/challenge/{dataset}/ws", with(s.findBoard, s.watchBoard))
	sockets.Get("/api/paper/ws", s.watchPaper)

	if s.config.Class != nil {
		open.With(parseForm).Get("/join", s.join)
		open.With(parseForm).Post("/join", s.join)
		open.Get("/teacher", s.admitTeacher)
		open.With(membersOnly, teacherOnly).Get("/class", s.classPage)
		open.With(membersOnly, teacherOnly).Put("/api/class/screen", s.present)
		open.With(membersOnly, teacherOnly, parseForm).Post("/lessons/{name}/poll", with(findLesson, s.movePoll))
		open.With(membersOnly, parseForm).Post("/lessons/{name}/vote", with(findLesson, s.vote))
		sockets.Get("/api/class/ws", s.watchClass)
	}
}

func (s *Server) routePages(r router) {
	forms := r.With(s.costly, parseForm)
	r.Get("/", s.frontPage)
	forms.Post("/", s.keepRace)
	r.Get("/new", s.formPage)
	r.Get("/thumbnails/{name}", s.thumbnail)
	r.Get("/runs", s.historyPage)
	forms.Post("/runs", s.submitForm)
	r.Get("/runs/{id}", with(s.findRun, s.runPage))
	r.Get("/compare", s.comparePage)
	r.Get("/sweep", s.sweepPage)
	forms.Post("/sweep", s.startSweep)
	r.Get("/playground", playgroundPage)
	r.Get("/paper", paperPage)
	forms.With(teacherOnly).Post("/paper", s.controlPaper)
	r.Get("/data", s.dataPage)
	r.With(s.costly, s.holdsFile).Post("/data", s.uploadFile)
	forms.With(s.holdsFile).Get("/data/{upload}", s.previewFile)
	forms.With(s.holdsFile).Post("/data/{upload}", s.previewFile)
	forms.With(s.holdsFile).Get("/data/{upload}/model", s.streamChoice)
	r.With(s.costly, s.holdsFile).Post("/data/covariance/{table}", s.uploadCovariance)
	r.With(s.costly, s.holdsFile).Post("/data/draws", s.uploadDraws)
	r.With(s.costly, s.holdsFile).Get("/data/draws/{upload}", s.drawsPage)
	r.With(s.costly, s.holdsFile).Get("/data/draws/{upload}/figures/{plot}.{format}", s.drawsFigure)
	r.Post("/data/sets/{name}/remove", s.removeDataset)
	r.Post("/data/sets/{name}/share", s.shareDataset(true))
	r.Post("/data/sets/{name}/unshare", s.shareDataset(false))
	r.Get("/qr.svg", s.qrCode)
}

func (s *Server) routeCourse(r router) {
	costly, teacher := r.With(s.costly), r.With(teacherOnly)
	r.Get("/lessons", fixedPage(templates.Lessons()))
	r.Get("/lessons/{name}", with(findLesson, s.lessonPage))
	costly.With(parseForm).Post("/lessons/{name}", with(findLesson, s.startLesson))
	r.Get("/glossary", fixedPage(templates.Glossary()))
	r.Get("/api/glossary", glossaryEntries)
	r.Get("/samplers", fixedPage(templates.Samplers()))
	r.Get("/samplers/{name}", samplerPage)
	costly.Get("/api/demos/{name}", with(findDemo, s.demoPicture))
	costly.Get("/api/demos/{name}/figures/{plot}.{format}", with(findDemo, s.demoFigure))

	r.Get("/challenge", with(s.findBoard, s.challengePage))
	r.Get("/api/challenge/{dataset}", with(s.findBoard, s.curvePicture))
	costly.Get("/api/challenge/{dataset}/figures/{plot}.{format}", with(s.findBoard, s.curveFigure))
	costly.Post("/api/challenge/{dataset}/practice", with(s.findBoard, s.practise))
	costly.Post("/api/challenge/{dataset}/entries", with(s.findBoard, s.enter))
	r.Delete("/api/challenge/{dataset}/entries/{entry}", with(s.findBoard, removeEntry))
	teacher.Delete("/api/challenge/{dataset}/entries", with(s.findBoard, clearBoard))
	teacher.Get("/api/challenge/{dataset}/board.csv", with(s.findBoard, s.boardFile))
}

func (s *Server) routeAPI(r router) {
	costly := r.With(s.costly)
	owned := r.With(checking(func(r *http.Request) error { return s.checkControl(r, chi.URLParam(r, "id")) }))
	r.Get("/api/runs", s.listRuns)
	costly.Post("/api/runs", s.createRun)
	r.Delete("/api/runs", s.deleteRuns)
	r.Get("/api/runs/{id}", with(s.findRun, s.describeRun))
	owned.Patch("/api/runs/{id}", s.renameRun)
	owned.Delete("/api/runs/{id}", s.deleteRun)
	owned.Post("/api/runs/{id}/pause", s.control((*host.Run).Pause))
	owned.Post("/api/runs/{id}/resume", s.resumeRun)
	owned.Post("/api/runs/{id}/step", s.control((*host.Run).Step))
	owned.Post("/api/runs/{id}/stop", s.control((*host.Run).Stop))
	owned.Post("/api/runs/{id}/pace", with(s.findRun, s.setPace))
	owned.With(s.costly).Post("/api/runs/{id}/extend", with(s.findRun, s.extendRun))
	costly.Get("/api/runs/{id}/report.html", with(s.findRun, s.reportFile))
	costly.Get("/api/runs/{id}/figures/{plot}.{format}", with(s.findRun, s.runFigure))
	r.Get("/api/runs/{id}/ranking.{format}", with(s.findRun, rankingFile))
	costly.Get("/api/runs/{id}/posterior.csv", with(s.findReadableRun, s.posteriorFile))
	costly.Get("/api/runs/{id}/effects.csv", with(s.findReadableRun, s.effectsFile))
	costly.Get("/api/runs/{id}/draws.csv", with(s.findReadableRun, s.drawsFile))
	costly.Get("/api/runs/{id}/draws.zip", with(s.findReadableRun, s.stanFile))
	costly.With(s.holdsFile).Post("/api/runs/{id}/predictions.csv", with(s.findReadableRun, s.predictionsFile))
	costly.With(s.holdsFile).Post("/api/data", s.createDataset)
	r.Delete("/api/data/{name}", s.removeDataset)
	r.Post("/api/data/{name}/share", s.shareDataset(true))
	r.Post("/api/data/{name}/unshare", s.shareDataset(false))
	costly.Get("/api/playground", s.playgroundScene)
	costly.Get("/api/stage/figures/{plot}.{format}", s.stageFigure)
	costly.Get("/api/playground/figures/{plot}.{format}", s.playgroundFigure)
	costly.Get("/api/sweep/figures/{plot}.{format}", with(s.namedRuns, s.sweepFigure))
	costly.Get("/api/compare/figures/{plot}.{format}", with(s.namedRuns, s.comparisonFigure))
	costly.Get("/api/paper/figures/{plot}.{format}", s.paperFigure)
}
