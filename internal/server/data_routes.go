package server

import "gradlab/internal/server/reply"

func (s *Server) routeData(r router) {
	costly := r.With(s.costly)
	forms := costly.With(parseForm)
	r.Get("/data", s.dataPage)
	costly.With(s.holdsFile).Post("/data", s.uploadFile)
	forms.With(s.holdsFile).Get("/data/{upload}", s.previewFile)
	forms.With(s.holdsFile).Post("/data/{upload}", s.previewFile)
	forms.With(s.holdsFile).Get("/data/{upload}/model", s.streamChoice)
	costly.With(s.holdsFile).Post("/data/covariance/{table}", s.uploadCovariance)
	costly.With(s.holdsFile).Post("/data/draws", s.uploadDraws)
	costly.With(s.holdsFile).Get("/data/draws/{upload}", s.drawsPage)
	costly.With(s.holdsFile).Get("/data/draws/{upload}/figures/{plot}.{format}", s.drawsFigure)
	costly.With(s.holdsFile).Get("/data/sets/{upload}/reopen", s.reopenDataset)
	costly.With(s.holdsFile).Get("/data/sets/{upload}/file", s.datasetFile)
	r.With(parseForm).Post("/data/sets/{name}/rename", s.renameDataset)
	r.Post("/data/sets/{name}/remove", s.removeDataset)
	r.Post("/data/sets/{name}/share", s.shareDataset(true))
	r.Post("/data/sets/{name}/unshare", s.shareDataset(false))
	costly.With(s.holdsFile).Post("/api/runs/{id}/predictions.csv", reply.With(s.findReadableRun, s.predictionsFile))
	costly.With(s.holdsFile).Post("/api/data", s.createDataset)
	r.Get("/api/new/draws", uploadLimit)
	costly.With(s.holdsFile).Post("/api/new/draws", s.uploadEntry)
	costly.Get("/api/new/target.zip", s.formTarget)
	r.Delete("/api/data/{name}", s.removeDataset)
	r.Post("/api/data/{name}/share", s.shareDataset(true))
	r.Post("/api/data/{name}/unshare", s.shareDataset(false))
}
