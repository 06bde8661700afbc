package server

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/server/access"
	"gradlab/internal/server/reply"
	"gradlab/web/templates"
)

// identify attaches the visitor to the request.
func (s *Server) identify(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var visitor access.Visitor
		if s.config.Class != nil {
			var err error
			if visitor, err = s.classVisitor(w, r); err != nil && r.URL.Path != "/healthz" {
				fail(w, r, err)
				return
			}
			if !visitor.Stranger && !visitor.Teacher() {
				s.roster.See(visitor.Account)
			}
		} else if !IsLoopback((&url.URL{Host: r.Host}).Hostname()) {
			// A site that points its own name at 127.0.0.1 would count as the same origin.
			fail(w, r, reply.Refuse(http.StatusForbidden, "This server answers only to localhost and 127.0.0.1."))
			return
		}
		next.ServeHTTP(w, r.WithContext(templates.WithRole(access.With(r.Context(), visitor), roleOf(visitor))))
	})
}

func (s *Server) classVisitor(w http.ResponseWriter, r *http.Request) (access.Visitor, error) {
	class, v := s.config.Class, access.Visitor{Classroom: true}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		v.Token = strings.TrimSpace(token)
	}
	if class.IsTeacher(v.Token) {
		return v, nil
	}
	if class.IsTeacher(s.cookie(r, teacherCookie)) {
		s.adoptCookie(w, r, teacherCookie)
		return v, nil
	}

	cookiePass := s.cookie(r, studentCookie)
	joined := class.Admits(cookiePass)
	if joined {
		s.adoptCookie(w, r, studentCookie)
	} else if !class.Admits(v.Token) {
		code := r.Header.Get("X-Join-Code")
		if code == "" {
			return access.Stranger, nil
		}
		if err := class.Try(r.Context(), networkOf(r), code); err != nil {
			return access.Stranger, err
		}
	}

	// The visitor has shown that they know the code, so a pass from an earlier one is enough to say who they are.
	switch {
	case access.IsPass(v.Token):
		v.Pass, v.User = class.Issue(v.Token), access.Holder(v.Token)
	case joined:
		v.Pass, v.User = cookiePass, access.Holder(cookiePass)
	default:
		// A script that keeps no cookie would be a new user at each request, so its quota goes by its address.
		v.Pass = s.welcome(w, r)
		v.User = access.Holder(v.Pass)
		v.Account, v.Quota = account.ScriptsAt+networkOf(r), account.ScriptsQuota
	}
	return v, nil
}

func (s *Server) welcome(w http.ResponseWriter, r *http.Request) (pass string) {
	pass = s.config.Class.Issue(s.cookie(r, studentCookie))
	s.setCookie(w, r, studentCookie, pass)
	return pass
}

// localPath says whether an address can only be one of this server's pages.
func localPath(address string) bool {
	_, err := url.ParseRequestURI(address)
	return err == nil && strings.HasPrefix(address, "/") && !strings.HasPrefix(address, "//") && !strings.Contains(address, `\`)
}

func (s *Server) join(w http.ResponseWriter, r *http.Request) error {
	class, code, next := s.config.Class, r.Form.Get("code"), r.Form.Get("next")
	if !localPath(next) {
		next = ""
	}
	if visitorOf(r).Stranger {
		var err error
		switch {
		case class.Invites(r.Form.Get("invitation")):
		case code == "" && r.Method != http.MethodPost:
			return reply.Page(w, r, http.StatusOK, templates.Join("", next, ""))
		default:
			err = class.Try(r.Context(), networkOf(r), code)
		}
		if err != nil {
			return reply.Page(w, r, statusOf(err, http.StatusUnauthorized), templates.Join(code, next, templates.Sentence(err.Error())))
		}
		s.roster.See(access.Holder(s.welcome(w, r)).Account)
	}
	return reply.Redirect(w, r, cmp.Or(next, "/"))
}

// admitTeacher moves on at once, so that the key is not left in an address bar that may be on the projector.
func (s *Server) admitTeacher(w http.ResponseWriter, r *http.Request) error {
	key := r.URL.Query().Get("key")
	if !s.config.Class.IsTeacher(key) {
		return reply.Refuse(http.StatusForbidden, "This is not the teacher's link. The server prints it when it starts.")
	}
	s.setCookie(w, r, teacherCookie, key)
	return reply.Redirect(w, r, "/class")
}

// A browser shares a host's cookies between all its ports, so each class adds its own tag to these names.
// Earlier releases used them bare.
const studentCookie, teacherCookie = "gradlab_class", "gradlab_teacher"

func (s *Server) taggedName(name string) string { return name + "_" + s.config.Class.Tag() }

func cookieValue(r *http.Request, name string) string {
	if c, err := r.Cookie(name); err == nil {
		return c.Value
	}
	return ""
}

// cookie returns this class's cookie, or else the bare one, which may be another class's.
func (s *Server) cookie(r *http.Request, name string) string {
	return cmp.Or(cookieValue(r, s.taggedName(name)), cookieValue(r, name))
}

func (s *Server) setCookie(w http.ResponseWriter, r *http.Request, name, value string) {
	const year = 365 * 24 * 60 * 60
	http.SetCookie(w, &http.Cookie{
		Name: s.taggedName(name), Value: value, Path: "/", MaxAge: year,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: r.URL.Scheme == "https",
	})
}

// adoptCookie copies a bare cookie that has proved to be this class's, before a server of an earlier release overwrites it.
// The bare one stays, since it may also hold the student's identity in another class.
func (s *Server) adoptCookie(w http.ResponseWriter, r *http.Request, name string) {
	cacheable := strings.HasPrefix(r.URL.Path, "/static/") // a proxy could hand the cookie to others
	if !cacheable && cookieValue(r, s.taggedName(name)) == "" {
		s.setCookie(w, r, name, cookieValue(r, name))
	}
}
