package server

import (
	"cmp"
	"net/http"
	"strings"
)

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
