package server

import (
	"cmp"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// IsLoopback says whether a host name or address can only mean this machine.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// behindProxy gives a request the scheme, host and sender that it had in the browser. In a classroom it believes
// the headers of a proxy on this machine, and of nobody else.
func (s *Server) behindProxy(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.Clone(r.Context())
		r.URL.Scheme = "http"
		r.RemoteAddr, _, _ = net.SplitHostPort(r.RemoteAddr)
		if s.config.Class != nil && IsLoopback(r.RemoteAddr) {
			r.Host, r.RemoteAddr = cmp.Or(forwarded(r, "Host"), r.Host), cmp.Or(forwarded(r, "For"), r.RemoteAddr)
			if forwarded(r, "Proto") == "https" {
				r.URL.Scheme = "https"
			}
		}
		if public := s.config.URL; public != nil && (r.Host == public.Host || r.Header.Get("Origin") == public.String()) {
			r.URL.Scheme, r.Host = public.Scheme, public.Host
		}
		next.ServeHTTP(w, r)
	})
}

// forwarded takes the last value, which is the proxy's own. Those before it come from the sender, and may be forged.
func forwarded(r *http.Request, name string) string {
	values := strings.Join(r.Header.Values("X-Forwarded-"+name), ",")
	return strings.TrimSpace(values[strings.LastIndex(values, ",")+1:])
}

// networkOf is the sender's address, or for IPv6 its /64, all of which one machine can use.
func networkOf(r *http.Request) string {
	address, _ := netip.ParseAddr(r.RemoteAddr) // those that are not valid count as one
	if address = address.Unmap(); address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}

// origin begins a link that somebody on another machine can open.
func (s *Server) origin(r *http.Request) string {
	seen := &url.URL{Scheme: r.URL.Scheme, Host: r.Host}
	if IsLoopback(seen.Hostname()) && seen.Scheme == "http" {
		seen = cmp.Or(s.config.Nearby, seen)
	}
	return cmp.Or(s.config.URL, seen).String()
}
