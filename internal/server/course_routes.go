package server

import (
	"gradlab/internal/server/reply"
	"gradlab/web/templates"
)

func (s *Server) routeCourse(r router) {
	costly, teacher := r.With(s.costly), r.With(teacherOnly)
	r.Get("/lessons", fixedPage(templates.Lessons(s.config.Course)))
	r.Get("/lessons/{name}", reply.With(s.pages.FindLesson, s.lessonPage))
	costly.With(parseForm).Post("/lessons/{name}", reply.With(s.pages.FindLesson, s.startLesson))
	r.Get("/glossary", fixedPage(templates.Glossary(s.config.Course)))
	r.Get("/api/glossary", glossaryEntries)
	r.Get("/samplers", fixedPage(templates.Samplers()))

	r.Get("/challenge", reply.With(s.findBoard, s.challengePage))
	r.Get("/api/challenge/{dataset}", reply.With(s.findBoard, s.curvePicture))
	costly.Get("/api/challenge/{dataset}/figures/{plot}.{format}", reply.With(s.findBoard, s.curveFigure))
	costly.Post("/api/challenge/{dataset}/practice", reply.With(s.findBoard, s.practise))
	costly.Post("/api/challenge/{dataset}/entries", reply.With(s.findBoard, s.enter))
	r.Delete("/api/challenge/{dataset}/entries/{entry}", reply.With(s.findBoard, removeEntry))
	teacher.Delete("/api/challenge/{dataset}/entries", reply.With(s.findBoard, clearBoard))
	teacher.Get("/api/challenge/{dataset}/board.csv", reply.With(s.findBoard, s.boardFile))
}

func (s *Server) routeClass(open, sockets router) {
	open.With(parseForm).Get("/join", s.join)
	open.With(parseForm).Post("/join", s.join)
	open.Get("/teacher", s.admitTeacher)
	open.With(membersOnly, teacherOnly).Get("/class", s.classPage)
	open.With(membersOnly, teacherOnly).Put("/api/class/screen", s.present)
	open.With(membersOnly, teacherOnly, parseForm).Post("/lessons/{name}/poll", reply.With(s.pages.FindLesson, s.movePoll))
	open.With(membersOnly, parseForm).Post("/lessons/{name}/vote", reply.With(s.pages.FindLesson, s.vote))
	open.With(membersOnly).Get("/programs/{build}/{name}", s.serveProgram)
	sockets.Get("/api/class/ws", s.watchClass)
}
