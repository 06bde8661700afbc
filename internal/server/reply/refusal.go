package reply

import (
	"net/http"

	"gradlab/web/templates"
)

// Refusal is an error as the visitor is told it.
type Refusal struct {
	Status int      `json:"-"`
	Reason string   `json:"error"`
	Notes  []string `json:"notes,omitzero"`
}

// Refuse returns one without notes.
func Refuse(status int, reason string) Refusal { return Refusal{Status: status, Reason: reason} }

func (e Refusal) Error() string { return e.Reason }

// Send answers a script in JSON, and a person with a page.
func (e Refusal) Send(w http.ResponseWriter, r *http.Request) error {
	switch e.Status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", `Bearer realm="gradlab"`)
	case http.StatusTooManyRequests:
		w.Header().Set("Retry-After", "5")
	}
	if r.Referer() != "" { // a page asked, and will show the reason
		e.Reason = templates.WithoutFlags(e.Reason)
	}
	if IsAPI(r) {
		return JSON(w, e.Status, e)
	}
	return Page(w, r, e.Status, templates.Problem(http.StatusText(e.Status), templates.Sentence(e.Reason)))
}
