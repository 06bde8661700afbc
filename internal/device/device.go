//go:build js

// Package device serves an http.Handler to the pages of the browser that it runs in. Its other end is
// web/static/js/site/program.js, and exchange.js there describes the messages.
package device

import (
	"bytes"
	"context"
	"log/slog"
	"net/http"
	"runtime/debug"
	"syscall/js"

	"gradlab/internal/server/reply"
)

// Config is what a program is started with.
type Config struct {
	// Origin and Root make the address of the site, with no slash at its end.
	Origin, Root string
	// OnSite is false for a page that a server has sent.
	OnSite bool
	// Course is the file of the lessons. Only the site has one.
	Course []byte
}

func bridge() js.Value { return js.Global().Get("device") }

// Settings returns this program's.
func Settings() Config {
	b := bridge()
	return Config{Origin: b.Get("origin").String(), Root: b.Get("root").String(), OnSite: b.Get("onSite").Bool(), Course: bytesOf(b.Get("course"))}
}

func bytesOf(array js.Value) []byte {
	content := make([]byte, array.Length())
	js.CopyBytesToGo(content, array)
	return content
}

// Serve answers requests for as long as the worker lives.
func Serve(handler http.Handler) {
	bridge().Call("ready", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go exchange(handler, args[0], args[1])
		return nil
	}))
	select {}
}

// exchange answers one request, on a port of its own.
func exchange(handler http.Handler, asked, port js.Value) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	page := listenTo(port, cancel)
	defer page.release()
	if asked.Get("live").Truthy() {
		ctx = reply.WithTransport(ctx, page)
	}
	w := &response{port: port, header: http.Header{}}
	defer func() {
		cause := recover()
		if cause != nil && cause != http.ErrAbortHandler { //nolint:errorlint // it is never wrapped
			slog.Error("a request panicked", "cause", cause, "stack", string(debug.Stack()))
		}
		w.end(cause == nil)
	}()

	r, err := http.NewRequestWithContext(ctx, asked.Get("method").String(), "http://localhost"+asked.Get("route").String(), bytes.NewReader(bytesOf(asked.Get("body"))))
	if err != nil {
		w.WriteHeader(http.StatusBadRequest)
		return
	}
	r.Header.Set("Content-Type", asked.Get("type").String())
	r.Header.Set("Referer", "http://localhost/") // only pages ask
	handler.ServeHTTP(w, r)
}
