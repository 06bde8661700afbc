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
	"gradlab/internal/server/classroom"
	"gradlab/internal/teach/lessons"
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
var presentable = regexp.MustCompile(`^/(new|runs/\w+|(lessons|samplers)(/[\w-]+)?|glossary|challenge|compare|sweep|playground|paper)?([?#]|$)`)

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
		s.presented.Store(new(withoutPrediction(request.Address)))
	}
	w.WriteHeader(http.StatusNoContent)
}

// withoutPrediction drops the teacher's guess, so that students keep their own. Their pages still open the answer.
func withoutPrediction(address string) string {
	page, err := url.Parse(address)
	if err != nil || !page.Query().Has("guess") {
		return address
	}
	query := page.Query()
	query.Del("guess")
	query.Set("answer", "on")
	page.RawQuery = query.Encode()
	return page.String()
}

func (s *Server) watchClass(w http.ResponseWriter, r *http.Request) {
	if userOf(r).Teacher() {
		s.watchAsTeacher(w, r)
	} else {
		s.watchAsStudent(w, r)
	}
}

// watchAsTeacher sends the load, the attendance, and the votes on the lesson that the address names.
func (s *Server) watchAsTeacher(w http.ResponseWriter, r *http.Request) {
	l, _, onLesson := lessons.Find(r.URL.Query().Get("lesson"))
	poll := func() classroom.Poll {
		poll, _ := s.pollOf(l) // the lesson's page has said what is wrong
		return poll
	}
	stamp := func() any { return []any{s.runs.Load(), s.roster.Count(), poll().Tally(len(l.Choices))} }
	s.streamPanel(w, r, stamp, func(url.Values) panel {
		slots := map[string]templ.Component{"load": templates.Load(s.runs.Load()), "attendance": templates.Attendance(s.roster.Count())}
		if onLesson {
			slots["votes"], slots["tally"] = templates.VoteCount(poll()), templates.Tally(l, poll(), -1)
		}
		return panel{slots: slots}
	})
}

// classNews is what a student's page is told.
type classNews struct {
	// Address is that of the page which the teacher presents.
	Address string `json:"address"`
	// Asked names the lesson that is being voted on, and Poll is the stamp of the poll on the page's own lesson.
	Asked string `json:"asked"`
	Poll  string `json:"poll"`
}

func (s *Server) watchAsStudent(w http.ResponseWriter, r *http.Request) {
	page, l := s.roster.Open(userOf(r).Account), newLink()
	defer page.Close()
	l.onView = func(view url.Values) { page.Follow(view.Has("following")) }
	var sent *classNews
	s.streamTo(l, w, r, func(_ context.Context, view url.Values) ([]byte, error) {
		polls, err := s.polls.Read()
		if err != nil {
			return nil, err
		}
		news := classNews{*s.presented.Load(), polls.Open(), (*polls)[view.Get("lesson")].Stamp()}
		if sent != nil && news == *sent {
			return nil, nil
		}
		sent = &news
		return json.Marshal(news)
	})
}
