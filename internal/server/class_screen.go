package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/skip2/go-qrcode"

	"gradlab/internal/account"
	"gradlab/internal/live"
	"gradlab/internal/server/access"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// JoinPath is the address in the class's QR code.
func JoinPath(class *access.Class) string {
	return "/join?" + url.Values{"code": {class.Code}, "invitation": {class.Invitation()}}.Encode()
}

func (s *Server) classPage(w http.ResponseWriter, r *http.Request) error {
	return render(w, r, http.StatusOK, templates.Class(s.origin(r), s.config.Class.Code, JoinPath(s.config.Class)))
}

// presentable matches the pages that look the same to everybody.
var presentable = regexp.MustCompile(`^/(new|runs/\w+|(lessons|samplers)(/[\w-]+)?|glossary|challenge|compare|sweep|playground|paper)?([?#]|$)`)

// present takes the teacher's address, or an empty one to stop. On any other page, the class stays where it is.
func (s *Server) present(w http.ResponseWriter, r *http.Request) error {
	const longest = 4096
	var request struct {
		Address string `json:"address"`
	}
	err := readJSON(r, &request)
	if len(request.Address) > longest {
		err = errors.New("address: is too long")
	}
	if err != nil {
		return badRequest(err)
	}
	if request.Address == "" || presentable.MatchString(request.Address) {
		s.presented.Store(new(withoutPrediction(request.Address)))
	}
	return finish(w, nil)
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

func (s *Server) watchClass(w http.ResponseWriter, r *http.Request) error {
	if userOf(r).Teacher() {
		return s.stream(w, r, s.teachersPanel(r.URL.Query().Get("lesson")).Serve)
	}
	return s.stream(w, r, func(ctx context.Context, conn *live.Conn) error { return s.serveStudent(ctx, conn, userOf(r)) })
}

// teachersPanel has the load, the attendance, and the votes on a lesson, if one has that name.
func (s *Server) teachersPanel(lesson string) live.Panel {
	l, _, onLesson := lessons.Find(lesson)
	asked := func() poll.Poll {
		p, _ := s.pollOf(l) // the lesson's page has said what is wrong
		return p
	}
	return live.Panel{
		Version: func() any { return []any{s.runs.Load(), s.roster.Count(), asked().Tally(len(l.Choices))} },
		Build: func(url.Values) live.Content {
			load, students := s.runs.Load(), s.roster.Count()
			slots := live.Slots{
				"load":       templates.Load(load.Running, load.Waiting, load.Cores, load.Remote),
				"attendance": templates.Attendance(students.Joined, students.Here, students.Following),
			}
			if onLesson {
				slots["votes"], slots["tally"] = templates.VoteCount(asked()), templates.Tally(l, asked(), -1)
			}
			return live.Content{Slots: slots}
		},
	}
}

// classNews is what a student's page is told.
type classNews struct {
	// Address is that of the page which the teacher presents.
	Address string `json:"address"`
	// Asked names the lesson that is being voted on, and Poll is the stamp of the poll on the page's own lesson.
	Asked string `json:"asked"`
	Poll  string `json:"poll"`
}

func (s *Server) serveStudent(ctx context.Context, conn *live.Conn, student account.User) error {
	page := s.roster.Open(student.Account)
	defer page.Close()
	conn.OnView(func(view url.Values) { page.Follow(view.Has("following")) })
	var sent *classNews
	return conn.Stream(ctx, func(_ context.Context, view url.Values) ([]byte, error) {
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

// qrCode draws a link to one of this server's pages.
func (s *Server) qrCode(w http.ResponseWriter, r *http.Request) error {
	path := r.URL.Query().Get("path")
	code, err := qrcode.New(s.origin(r)+path, qrcode.Low)
	if err != nil || !strings.HasPrefix(path, "/") {
		return refuse(http.StatusBadRequest, "path: takes the address of a page, short enough for a QR code")
	}
	var modules bytes.Buffer
	bitmap := code.Bitmap()
	for y, row := range bitmap {
		for x, dark := range row {
			if dark {
				fmt.Fprintf(&modules, "M%d %dh1v1h-1z", x, y)
			}
		}
	}
	w.Header().Set("Content-Type", "image/svg+xml")
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %[1]d" shape-rendering="crispEdges">`+
		`<path fill="#fff" d="M0 0h%[1]dv%[1]dH0z"/><path d="%s"/></svg>`, len(bitmap), &modules)
	return nil
}
