package server

import "gradlab/web/templates"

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

func (s *Server) routeClass(open, sockets router) {
	open.With(parseForm).Get("/join", s.join)
	open.With(parseForm).Post("/join", s.join)
	open.Get("/teacher", s.admitTeacher)
	open.With(membersOnly, teacherOnly).Get("/class", s.classPage)
	open.With(membersOnly, teacherOnly).Put("/api/class/screen", s.present)
	open.With(membersOnly, teacherOnly, parseForm).Post("/lessons/{name}/poll", with(findLesson, s.movePoll))
	open.With(membersOnly, parseForm).Post("/lessons/{name}/vote", with(findLesson, s.vote))
	sockets.Get("/api/class/ws", s.watchClass)
}
