package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/host"
)

func (s *Server) route() {
	s.Use(logRequests, securityHeaders, s.behindProxy, s.identify, sameOriginOnly, limitBody, middleware.GetHead)
	s.NotFound(membersOnly(refusal(http.StatusNotFound, "There is nothing at this address.")).ServeHTTP)
	s.MethodNotAllowed(membersOnly(refusal(http.StatusMethodNotAllowed, "This address does not take that method.")).ServeHTTP)

	open := s.With(middleware.Compress(5))
	open.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) { writeJSON(w, http.StatusOK, map[string]bool{"ok": true}) })
	open.Get("/static/{version}/*", serveStatic)
	s.routePages(open.With(membersOnly))
	s.routeAPI(open.With(membersOnly))
	s.routeCourse(open.With(membersOnly))

	sockets := s.With(membersOnly)
	sockets.Get("/api/runs/{id}/ws", s.withRun(s.watchRun))
	sockets.Get("/api/stage/ws", s.watchStage)
	sockets.Get("/api/sweep/ws", s.withRuns(s.watchSweep))
	sockets.Get("/api/compare/ws", s.withRuns(s.watchComparison))
	sockets.Get("/api/lessons/{name}/ws", withLesson(s.watchLesson))
	sockets.Get("/api/challenge/{dataset}/ws", s.withBoard(s.watchBoard))
	sockets.Get("/api/paper/ws", s.watchPaper)

	if s.config.Class != nil {
		open.With(parseForm).Get("/join", s.join)
		open.With(parseForm).Post("/join", s.join)
		open.Get("/teacher", s.admitTeacher)
		open.With(membersOnly, teacherOnly).Get("/class", s.classPage)
		open.With(membersOnly, teacherOnly).Put("/api/class/screen", s.present)
		open.With(membersOnly, teacherOnly, parseForm).Post("/lessons/{name}/poll", withLesson(s.movePoll))
		open.With(membersOnly, parseForm).Post("/lessons/{name}/vote", withLesson(s.vote))
		sockets.Get("/api/class/ws", s.watchClass)
	}
}

func (s *Server) routePages(r chi.Router) {
	forms := r.With(s.costly, parseForm)
	r.Get("/", s.frontPage)
	forms.Post("/", s.keepRace)
	r.Get("/new", s.formPage)
	r.Get("/thumbnails/{name}", s.thumbnail)
	r.Get("/runs", s.historyPage)
	forms.Post("/runs", s.submitForm)
	r.Get("/runs/{id}", s.withRun(s.runPage))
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

func (s *Server) routeCourse(r chi.Router) {
	costly, teacher := r.With(s.costly), r.With(teacherOnly)
	r.Get("/lessons", lessonsPage)
	r.Get("/lessons/{name}", withLesson(s.lessonPage))
	costly.With(parseForm).Post("/lessons/{name}", withLesson(s.startLesson))
	r.Get("/glossary", glossaryPage)
	r.Get("/api/glossary", glossaryEntries)
	r.Get("/samplers", samplersPage)
	r.Get("/samplers/{name}", samplerPage)
	costly.Get("/api/demos/{name}", withDemo(s.demoPicture))
	costly.Get("/api/demos/{name}/figures/{plot}.{format}", withDemo(s.demoFigure))

	r.Get("/challenge", s.withBoard(s.challengePage))
	r.Get("/api/challenge/{dataset}", s.withBoard(s.curvePicture))
	costly.Get("/api/challenge/{dataset}/figures/{plot}.{format}", s.withBoard(s.curveFigure))
	costly.Post("/api/challenge/{dataset}/practice", s.withBoard(s.practise))
	costly.Post("/api/challenge/{dataset}/entries", s.withBoard(s.enter))
	r.Delete("/api/challenge/{dataset}/entries/{entry}", s.withBoard(removeEntry))
	teacher.Delete("/api/challenge/{dataset}/entries", s.withBoard(clearBoard))
	teacher.Get("/api/challenge/{dataset}/board.csv", s.withBoard(s.boardFile))
}

func (s *Server) routeAPI(r chi.Router) {
	costly, owned := r.With(s.costly), r.With(s.controllersOnly)
	r.Get("/api/runs", s.listRuns)
	costly.Post("/api/runs", s.createRun)
	r.Delete("/api/runs", s.deleteRuns)
	r.Get("/api/runs/{id}", s.withRun(s.describeRun))
	owned.Patch("/api/runs/{id}", s.renameRun)
	owned.Delete("/api/runs/{id}", s.deleteRun)
	owned.Post("/api/runs/{id}/pause", s.control((*host.Run).Pause))
	owned.Post("/api/runs/{id}/resume", s.resumeRun)
	owned.Post("/api/runs/{id}/step", s.control((*host.Run).Step))
	owned.Post("/api/runs/{id}/stop", s.control((*host.Run).Stop))
	owned.Post("/api/runs/{id}/pace", s.withRun(s.setPace))
	owned.With(s.costly).Post("/api/runs/{id}/extend", s.withRun(s.extendRun))
	costly.Get("/api/runs/{id}/report.html", s.withRun(s.reportFile))
	costly.Get("/api/runs/{id}/figures/{plot}.{format}", s.withRun(s.runFigure))
	r.Get("/api/runs/{id}/ranking.{format}", s.withRun(rankingFile))
	costly.Get("/api/runs/{id}/posterior.csv", s.withRows(s.posteriorFile))
	costly.Get("/api/runs/{id}/effects.csv", s.withRows(s.effectsFile))
	costly.Get("/api/runs/{id}/draws.csv", s.withRows(s.drawsFile))
	costly.Get("/api/runs/{id}/draws.zip", s.withRows(s.stanFile))
	costly.With(s.holdsFile).Post("/api/runs/{id}/predictions.csv", s.withRows(s.predictionsFile))
	costly.With(s.holdsFile).Post("/api/data", s.createDataset)
	r.Delete("/api/data/{name}", s.removeDataset)
	r.Post("/api/data/{name}/share", s.shareDataset(true))
	r.Post("/api/data/{name}/unshare", s.shareDataset(false))
	costly.Get("/api/playground", s.playgroundScene)
	costly.Get("/api/stage/figures/{plot}.{format}", s.stageFigure)
	costly.Get("/api/playground/figures/{plot}.{format}", s.playgroundFigure)
	costly.Get("/api/sweep/figures/{plot}.{format}", s.withRuns(s.sweepFigure))
	costly.Get("/api/compare/figures/{plot}.{format}", s.withRuns(s.comparisonFigure))
	costly.Get("/api/paper/figures/{plot}.{format}", s.paperFigure)
}
