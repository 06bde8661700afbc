package server

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"regexp"

	"gradlab/internal/account"
	"gradlab/internal/live"
	"gradlab/internal/server/access"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// JoinPath is the address in the class's QR code.
func JoinPath(class *access.Class) string {
	return "/join?" + url.Values{"code": {class.Code}, "invitation": {class.Invitation()}}.Encode()
}

func (s *Server) classPage(w http.ResponseWriter, r *http.Request) error {
	return reply.Page(w, r, http.StatusOK, templates.Class(s.origin(r), s.config.Class.Code, JoinPath(s.config.Class)))
}

// presentable matches the pages that look the same to everybody.
var presentable = regexp.MustCompile(`^/(new|runs/\w+|(lessons|samplers)(/[\w-]+)?|glossary|challenge|compare|sweep|playground|write|paper)?([?#]|$)`)

// longestAddress has room for a stage with a long curve.
const longestAddress = 64 << 10

// present is for scripts. It takes an address, which lasts until the next, or an empty one to stop.
func (s *Server) present(w http.ResponseWriter, r *http.Request) error {
	var request struct {
		Address string `json:"address"`
	}
	err := readJSON(r, &request)
	if len(request.Address) > longestAddress {
		err = errors.New("address: is too long")
	}
	if err != nil {
		return badRequest(err)
	}
	s.showToClass(nil, request.Address)
	return finish(w, nil)
}

// showToClass leaves the class where it is if the address is not presentable. A stage ends with its page, so that is given up.
func (s *Server) showToClass(presenter any, address string) {
	if address != "" && (!presentable.MatchString(address) || len(address) > longestAddress) {
		address = s.screen.Address()
		if page, err := url.Parse(address); err != nil || page.Query().Has("follow") {
			address = ""
		}
	}
	s.screen.Show(presenter, withoutPrediction(address))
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
	user, query := userOf(r), r.URL.Query()
	if user.Teacher() && !query.Has("news") {
		return s.stream(w, r, s.teachersPanel(query.Get("lesson")).Serve)
	}
	return s.stream(w, r, func(ctx context.Context, conn *live.Conn) error {
		if user.Teacher() {
			defer s.screen.Leave(conn)
			conn.OnView(func(view url.Values) {
				if view.Has("presents") {
					s.showToClass(conn, view.Get("presents"))
				}
			})
		} else {
			page := s.roster.Open(user.Account)
			defer page.Close()
			conn.OnView(func(view url.Values) { page.Follow(view.Has("following")) })
		}
		return s.sendNews(ctx, conn, user)
	})
}

// teachersPanel has the load, the attendance, the polls, and the votes on a lesson, if one has that name.
func (s *Server) teachersPanel(lesson string) live.Panel {
	l, _, onLesson := s.config.Course.Find(lesson)
	return live.Panel{
		Version: func() any { return []any{s.runs.Load(), s.roster.Count(), s.polls.Changes()} },
		Build: func(url.Values) live.Content {
			load, students := s.runs.Load(), s.roster.Count()
			slots := live.Slots{
				"load":       templates.Load(load.Running, load.Waiting, load.Cores, load.Remote),
				"attendance": templates.Attendance(students.Joined, students.Here, students.Following),
			}
			polls, err := s.polls.Read()
			switch {
			case err != nil: // a lesson's page says what is wrong
			case onLesson:
				asked := (*polls)[l.PollKey]
				slots["votes"], slots["tally"] = templates.VoteCount(asked), templates.Tally(l, asked, -1)
				slots["elsewhere"] = templates.OpenElsewhere(s.config.Course, l, *polls)
			default:
				slots["polls"] = templates.PollList(s.config.Course, *polls)
			}
			return live.Content{Slots: slots}
		},
	}
}

// classNews is what every page in a class is told.
type classNews struct {
	// Address is that of the page which the teacher presents.
	Address string `json:"address"`
	// Asked names the lesson that is being voted on, and Poll is the stamp of the poll on the page's own lesson.
	Asked string `json:"asked"`
	Poll  string `json:"poll"`
	// Voted says that the reader has answered what is asked.
	Voted bool `json:"voted"`
}

func (s *Server) sendNews(ctx context.Context, conn *live.Conn, user account.User) error {
	var sent *classNews
	var checked *poll.Polls // a ballot takes a hash, so it is looked for only after a change
	var voted bool
	return conn.Stream(ctx, func(_ context.Context, view url.Values) ([]byte, error) {
		polls, err := s.polls.Read()
		if err != nil {
			return nil, err
		}
		asked, _, _ := s.config.Course.Asking(polls.Open())
		shown, _, _ := s.config.Course.Find(view.Get("lesson"))
		if polls != checked {
			checked, voted = polls, s.voteOf(user, asked.PollKey, (*polls)[asked.PollKey]) >= 0
		}
		news := classNews{s.screen.Address(), asked.Name, (*polls)[shown.PollKey].Stamp(), voted}
		if sent != nil && news == *sent {
			return nil, nil
		}
		sent = &news
		return json.Marshal(news)
	})
}
