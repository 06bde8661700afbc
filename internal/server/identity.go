package server

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/server/access"
	"gradlab/web/templates"
)

const studentCookie, teacherCookie = "gradlab_class", "gradlab_teacher"

func cookie(r *http.Request, name string) string {
	if c, err := r.Cookie(name); err == nil {
		return c.Value
	}
	return ""
}

func setCookie(w http.ResponseWriter, r *http.Request, name, value string) {
	const year = 365 * 24 * 60 * 60
	http.SetCookie(w, &http.Cookie{
		Name: name, Value: value, Path: "/", MaxAge: year, HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: r.URL.Scheme == "https",
	})
}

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
		} else if !IsLoopback((&url.URL{Host: r.Host}).Hostname()) {
			// A site that points its own name at 127.0.0.1 would count as the same origin.
			refuse(w, r, http.StatusForbidden, "This server answers only to localhost and 127.0.0.1.")
			return
		}
		next.ServeHTTP(w, r.WithContext(access.With(r.Context(), visitor)))
	})
}

func (s *Server) classVisitor(w http.ResponseWriter, r *http.Request) (access.Visitor, error) {
	class, v := s.config.Class, access.Visitor{Classroom: true}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		v.Token = strings.TrimSpace(token)
	}
	if class.IsTeacher(v.Token) || class.IsTeacher(cookie(r, teacherCookie)) {
		return v, nil
	}
	for _, pass := range []string{v.Token, cookie(r, studentCookie)} {
		if user, valid := class.Student(pass); valid {
			v.User, v.Pass = user, pass
			return v, nil
		}
	}

	code := r.Header.Get("X-Join-Code")
	if code == "" {
		return access.Stranger, nil
	} else if err := class.Try(r.Context(), networkOf(r), code); err != nil {
		return access.Stranger, err
	}
	// A script that keeps no cookie would be a new user at each request, so its quota goes by its address.
	v.Pass = s.welcome(w, r)
	v.User, _ = class.Student(v.Pass)
	v.Account, v.Quota = account.ScriptsAt+networkOf(r), account.ScriptsQuota
	return v, nil
}

func (s *Server) welcome(w http.ResponseWriter, r *http.Request) (pass string) {
	pass = s.config.Class.Issue(cookie(r, studentCookie))
	setCookie(w, r, studentCookie, pass)
	return pass
}

// localPath says whether an address can only be one of this server's pages.
func localPath(address string) bool {
	_, err := url.ParseRequestURI(address)
	return err == nil && strings.HasPrefix(address, "/") && !strings.HasPrefix(address, "//") && !strings.Contains(address, `\`)
}

func (s *Server) join(w http.ResponseWriter, r *http.Request) {
	class, code, next := s.config.Class, r.Form.Get("code"), r.Form.Get("next")
	if !localPath(next) {
		next = ""
	}
	if visitorOf(r).Stranger {
		var err error
		switch {
		case class.Invites(r.Form.Get("invitation")):
		case code == "" && r.Method != http.MethodPost:
			render(w, r, http.StatusOK, templates.Join("", next, ""))
			return
		default:
			err = class.Try(r.Context(), networkOf(r), code)
		}
		if err != nil {
			render(w, r, statusOf(err, http.StatusUnauthorized), templates.Join(code, next, sentence(err.Error())))
			return
		}
		s.welcome(w, r)
	}
	http.Redirect(w, r, cmp.Or(next, "/"), http.StatusSeeOther)
}

// admitTeacher moves on at once, so that the key is not left in an address bar that may be on the projector.
func (s *Server) admitTeacher(w http.ResponseWriter, r *http.Request) {
	key := r.URL.Query().Get("key")
	if !s.config.Class.IsTeacher(key) {
		refuse(w, r, http.StatusForbidden, "This is not the teacher's link. The server prints it when it starts.")
		return
	}
	setCookie(w, r, teacherCookie, key)
	http.Redirect(w, r, "/class", http.StatusSeeOther)
}
