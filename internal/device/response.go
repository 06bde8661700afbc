//go:build js

package device

import (
	"net/http"
	"syscall/js"
)

// response is an http.ResponseWriter whose body goes to a port in pieces.
type response struct {
	port   js.Value
	header http.Header
	begun  bool
	unsent []byte
}

func (w *response) Header() http.Header { return w.header }

func (w *response) WriteHeader(status int) {
	if w.begun {
		return
	}
	w.begun = true
	headers := map[string]any{}
	for name := range w.header {
		headers[name] = w.header.Get(name)
	}
	w.port.Call("postMessage", map[string]any{"status": status, "headers": headers})
}

func (w *response) Write(content []byte) (int, error) {
	const pieceBytes = 64 << 10
	w.WriteHeader(http.StatusOK)
	w.unsent = append(w.unsent, content...)
	if len(w.unsent) >= pieceBytes {
		w.Flush()
	}
	return len(content), nil
}

func (w *response) Flush() {
	w.WriteHeader(http.StatusOK)
	if len(w.unsent) == 0 {
		return
	}
	piece := js.Global().Get("Uint8Array").New(len(w.unsent))
	js.CopyBytesToJS(piece, w.unsent)
	w.unsent = w.unsent[:0]
	w.port.Call("postMessage", map[string]any{"piece": piece}, []any{piece.Get("buffer")})
}

// end says whether the answer is whole, so that a part of a file is not taken for all of it.
func (w *response) end(whole bool) {
	if !whole {
		w.port.Call("postMessage", map[string]any{"end": "broken"})
		return
	}
	w.Flush()
	w.port.Call("postMessage", map[string]any{"end": "whole"})
}
