package reply

import (
	"net/http"

	"gradlab/web/templates"
)

const ownFilesOnly = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; font-src 'self'; connect-src 'self'; base-uri 'none'; "

// Policy is the Content-Security-Policy of every answer but an embedded picture. No page may frame it, and it may
// frame our own, for the preview in the Embed dialog.
const Policy = ownFilesOnly + "form-action 'self'; frame-src 'self'; frame-ancestors 'none'"

// WorkerPolicy lets a worker run the site's programs.
const WorkerPolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'; frame-ancestors 'none'"

// framedPolicy lets an embedded picture send no form. It has no frame-ancestors, since * would shut out slides that
// are opened from a file.
const framedPolicy = ownFilesOnly + "form-action 'none'"

// Embeds says whether a request asks for one of a page's pictures alone.
func Embeds(r *http.Request) bool {
	return (r.Method == http.MethodGet || r.Method == http.MethodHead) && r.URL.Query().Has(templates.EmbedField)
}
