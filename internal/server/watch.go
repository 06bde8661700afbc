package server

import (
	"context"
	"fmt"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
	"gradlab/internal/watch"
	"gradlab/web/templates"
)

// NewWatch returns the dashboard of gradlab watch. It has one page, keeps nothing, and answers only to this machine.
func NewWatch(watcher *watch.Watcher) *Server {
	s, pages := &Server{Router: chi.NewRouter()}, watchPages{watcher}
	s.closing, s.close = context.WithCancel(context.Background())
	s.Use(logRequests, securityHeaders, s.identify, asWatcher, middleware.GetHead)
	s.NotFound(handler(reply.Refuse(http.StatusNotFound, "This is gradlab watch, which has one page. The others are those of gradlab serve.").Send).ServeHTTP)
	s.MethodNotAllowed(handler(reply.Refuse(http.StatusMethodNotAllowed, "This address does not take that method.").Send).ServeHTTP)

	r := router{s}.With(middleware.Compress(5))
	r.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) error {
		return reply.JSON(w, http.StatusOK, map[string]bool{"ok": true})
	})
	r.Get("/static/{version}/*", serveStatic)
	r.Get("/", pages.page)
	r.Get("/watch", pages.page)
	r.Get("/api/watch", pages.report)
	r.Get("/api/watch/figures/{plot}.{format}", pages.figure)
	router{s}.Get("/api/watch/ws", func(w http.ResponseWriter, r *http.Request) error {
		return s.streamWithin(w, r, live.Unlimited{}, watcher.NewPage().Panel().Serve)
	})
	return s
}

func asWatcher(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		next.ServeHTTP(w, r.WithContext(templates.WithRole(r.Context(), templates.Watcher)))
	})
}

type watchPages struct{ *watch.Watcher }

func (p watchPages) page(w http.ResponseWriter, r *http.Request) error {
	return reply.Page(w, r, http.StatusOK, templates.WatchPage(p.NewPage().Show(r.URL.Query())))
}

func (p watchPages) report(w http.ResponseWriter, r *http.Request) error {
	limit := -1
	if text := r.URL.Query().Get("limit"); text != "" {
		var err error
		if limit, err = strconv.Atoi(text); err != nil || limit < 0 {
			return reply.Refuse(http.StatusBadRequest, "limit: takes a whole number of 0 or more")
		}
	}
	return reply.JSON(w, http.StatusOK, p.Report(r.URL.Query().Get("find"), limit))
}

func (p watchPages) figure(w http.ResponseWriter, r *http.Request) error {
	index, err := chosenChainPlot(r)
	if err != nil {
		return err
	}
	shown, format := p.NewPage().Show(r.URL.Query()), chi.URLParam(r, "format")
	out := &fileWriter{ResponseWriter: w, file: file{name: "draws-" + viz.ChainPlots[index].Name + "." + format, mediaType: export.MediaTypes[format]}}
	return out.finish(export.Write(out, shown.Figures[index], fmt.Sprintf("%s of %.40s", viz.ChainPlots[index].Title, shown.Chosen), format))
}
