package server

import (
	"bytes"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/host"
	"gradlab/internal/outside"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/upload"
	"gradlab/internal/turn"
)

const drawsRoute = "/api/runs/{id}/entries/{label}/draws"

// chainLength answers a batch.
type chainLength struct {
	Error      string `json:"error,omitempty"`
	Chain      int    `json:"chain"`
	Iterations int    `json:"iterations"`
}

// labelOf undoes the escapes that the router leaves in. No label has a % of its own.
func labelOf(r *http.Request) string {
	label := chi.URLParam(r, "label")
	if plain, err := url.PathUnescape(label); err == nil {
		return plain
	}
	return label
}

// readBody takes its room at once where it is told the length, up to what holdsFile allows for.
func readBody(r *http.Request) ([]byte, error) {
	body := bytes.NewBuffer(make([]byte, 0, min(max(r.ContentLength, 0), upload.MostRequestBytes(userOf(r)))+bytes.MinRead))
	_, err := body.ReadFrom(r.Body)
	return body.Bytes(), badRequest(err)
}

func (s *Server) postDraws(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	body, err := readBody(r)
	if err != nil {
		return err
	}
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")) // anything else is tried as JSON
	isBinary, room := mediaType == "application/octet-stream", outside.JSONBytes(len(body))
	if isBinary {
		room = len(body)
	}
	var answer chainLength
	answer.Iterations, err = run.ReceiveParsed(r.Context(), labelOf(r), room, func(yield turn.Yield) (b outside.Batch, err error) {
		if isBinary {
			b, err = outside.ParseBinary(r.URL.Query(), body)
		} else {
			b, err = outside.ParseJSON(body, yield)
		}
		answer.Chain = b.Chain + 1
		return b, err
	})
	if gap, ok := errors.AsType[*outside.Refusal](err); ok && gap.Fault == outside.Gap {
		return reply.JSON(w, http.StatusConflict, chainLength{gap.Reason, answer.Chain, gap.Iterations})
	} else if err != nil {
		return err
	}
	return reply.JSON(w, http.StatusOK, answer)
}

func (s *Server) endEntry(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	var request struct {
		Error string `json:"error"`
	}
	body, err := readBody(r)
	if err == nil && len(bytes.TrimSpace(body)) > 0 {
		err = badRequest(plan.DecodeStrictly(body, &request))
	}
	if err == nil {
		err = run.EndEntry(labelOf(r), request.Error)
	}
	if err != nil {
		return err
	}
	return s.describeRun(w, r, run)
}

var statusOfFault = map[outside.Fault]int{
	outside.Wrong: http.StatusBadRequest, outside.Unknown: http.StatusNotFound, outside.Gap: http.StatusConflict, outside.Conflict: http.StatusConflict,
}
