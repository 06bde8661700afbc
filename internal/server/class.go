package server

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"regexp"

	"github.com/a-h/templ"

	"gradlab/internal/server/access"
	"gradlab/web/templates"
)

// JoinPath is the address in the class's QR code.
func JoinPath(class *access.Class) string {
	return "/join?" + url.Values{"code": {class.Code}, "invitation": {class.Invitation()}}.Encode()
}

func (s *Server) classPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Class(s.origin(r), s.config.Class.Code, JoinPath(s.config.Class)))
}

// presentable matches the pages that look the same to everybody.
var presentable = regexp.MustCompile(`^/(new|runs/\w+|lessons(/[\w-]+)?|compare|sweep|playground|paper)?([?#]|$)`)

// present takes the teacher's address, or an empty one to stop. On any other page, the class stays where it is.
func (s *Server) present(w http.ResponseWriter, r *http.Request) {
	const longest = 4096
	var request struct {
		Address string `json:"address"`
	}
	err := readJSON(r, &request)
	if len(request.Address) > longest {
		err = errors.New("address: is too long")
	}
	if err != nil {
		badRequest(w, r, err)
		return
	}
	if request.Address == "" || presentable.MatchString(request.Address) {
		s.screen.Store(&request.Address)
	}
	w.WriteHeader(http.StatusNoContent)
}

// watchClass sends a student the teacher's address, and the teacher the load.
func (s *Server) watchClass(w http.ResponseWriter, r *http.Request) {
	if userOf(r).Teacher() {
		s.streamPanel(w, r, func() any { return s.runs.Load() }, func(url.Values) panel {
			return panel{slots: map[string]templ.Component{"load": templates.Load(s.runs.Load())}}
		})
		return
	}
	var sent *string
	s.stream(w, r, func(context.Context, url.Values) ([]byte, error) {
		if screen := s.screen.Load(); screen != sent {
			sent = screen
			return json.Marshal(map[string]string{"address": *screen})
		}
		return nil, nil
	})
}
