package server

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestAClassWorksBehindATLSProxy(t *testing.T) {
	for _, headers := range []bool{true, false} {
		proxy := httptest.NewUnstartedServer(nil)
		public, config := &url.URL{Scheme: "https", Host: proxy.Listener.Addr().String()}, Config{}
		if !headers {
			config.URL = public
		}
		s := openSite(t, t.TempDir(), joinCode, config)
		proxy.Config.Handler = &httputil.ReverseProxy{Transport: s.HTTP.Transport, Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(testkit.Must(url.Parse(s.URL))(t))
			if headers {
				r.SetXForwarded()
			}
		}}
		proxy.StartTLS()
		t.Cleanup(proxy.Close)

		c := testkit.NewClient(t, proxy.URL).With("Origin", proxy.URL).Browser()
		c.HTTP.Transport = proxy.Client().Transport
		joined := c.Expect(303, "POST", "/join", "code="+joinCode)
		if pass := testkit.Must(http.ParseSetCookie(joined.Header.Get("Set-Cookie")))(t); !pass.Secure || !pass.HttpOnly || joined.Header.Get("Location") != "/" {
			t.Errorf("joining answers %v", joined.Header)
		}
		run := c.Start(slowSpec)
		visiting(c, newClass(t)).With("Origin", "").Expect(303, "POST", "/join", "code="+joinCode) // another class on the proxy's host
		if socket, status := c.Dial(run + "/ws"); status != 101 {
			t.Errorf("the socket got %d", status)
		} else if _, _, err := socket.ReadMessage(); err != nil {
			t.Error(err)
		}
		foreign := c.With("Origin", "https://elsewhere.example")
		foreign.Expect(403, "POST", run+"/stop", "")
		if _, status := foreign.Dial(run + "/ws"); status != 403 {
			t.Errorf("a foreign socket got %d", status)
		}
		c.Expect(303, "GET", "/teacher?key="+s.dashboard.config.Class.TeacherKey, "")
		if page := c.Expect(200, "GET", "/class", "").Body; !strings.Contains(page, proxy.URL) {
			t.Error("the class is not shown the proxy's address")
		}
	}
}

func TestForwardedHeadersCountOnlyFromThisMachine(t *testing.T) {
	s := newClass(t)
	for sender, want := range map[string]string{"127.0.0.1:1": "192.0.2.7", "192.0.2.1:1": "192.0.2.1", "[2001:db8::5]:1": "2001:db8::/64"} {
		r, got := httptest.NewRequestWithContext(t.Context(), "GET", "/", nil), ""
		r.RemoteAddr = sender
		r.Header.Set("X-Forwarded-For", "192.0.2.99, 192.0.2.7")
		s.dashboard.behindProxy(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { got = networkOf(r) })).ServeHTTP(nil, r)
		if got != want {
			t.Errorf("%s counts as %s", sender, got)
		}
	}
	newClient(t).With("Host", "elsewhere.example").With("X-Forwarded-Host", "localhost").Expect(403, "GET", "/", "")
}
