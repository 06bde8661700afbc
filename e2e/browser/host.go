package browser

import (
	"cmp"
	"io/fs"
	"mime"
	"net/http"
	"net/http/httptest"
	"path"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
)

// Host is the least that a static host can be. It compresses nothing, redirects nothing, and gives only a file's type and length.
// A request for anything but one of its files fails the test.
type Host struct {
	Place
	t        testing.TB
	root     string
	listener *httptest.Server
	files    atomic.Pointer[fs.FS]
	held     atomic.Pointer[heldFiles]
}

type heldFiles struct {
	part     string
	released chan struct{}
}

// NewHost serves files under a root such as /courses/mcmc, which may be empty. Each host is an origin of its own, with empty storage.
func NewHost(t testing.TB, files fs.FS, root string) *Host {
	h := &Host{t: t, root: root}
	h.Publish(files)
	h.listener = newOrigin(http.HandlerFunc(h.serve))
	h.listener.Start()
	h.Place = Place{URL: h.listener.URL + root, IsSite: true}
	t.Cleanup(h.Stop)
	return h
}

// Insecure returns the same files under a name that is no secure context.
func (h *Host) Insecure() *Place {
	return &Place{URL: strings.Replace(h.URL, "127.0.0.1", InsecureHost, 1), IsSite: true}
}

// Publish replaces all the files.
func (h *Host) Publish(files fs.FS) { h.files.Store(&files) }

// Hold keeps back the files whose names have some part, until release is called.
func (h *Host) Hold(part string) (release func()) {
	held := &heldFiles{part, make(chan struct{})}
	h.held.Store(held)
	return func() { close(held.released) }
}

// Stop takes the host off the network.
func (h *Host) Stop() {
	_ = h.listener.Config.Close() // unlike the listener's own Close, it does not wait for a file that is held
	h.listener.Close()
}

func (h *Host) serve(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path == "/favicon.ico" { // the browser's own idea, when a page is left before its icon has been read
		w.WriteHeader(http.StatusNoContent)
		return
	}
	name, inside := strings.CutPrefix(r.URL.Path, h.root+"/")
	if strings.HasSuffix(r.URL.Path, "/") {
		name += "index.html"
	}
	content, err := fs.ReadFile(*h.files.Load(), name)
	if r.Method != http.MethodGet || !inside || err != nil {
		h.t.Errorf("a static host cannot answer %s %s, from %s", r.Method, r.URL, r.Referer())
		http.NotFound(w, r)
		return
	}
	if held := h.held.Load(); held != nil && strings.Contains(name, held.part) {
		select {
		case <-held.released:
		case <-r.Context().Done():
			return
		}
	}
	w.Header().Set("Content-Type", cmp.Or(mime.TypeByExtension(path.Ext(name)), "application/octet-stream"))
	w.Header().Set("Content-Length", strconv.Itoa(len(content)))
	_, _ = w.Write(content) // the page may have been left
}
