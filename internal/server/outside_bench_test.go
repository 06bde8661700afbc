package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// BenchmarkPostingDraws times the route on pima, with a store. A NumPy sampler takes about 100 µs for a draw there.
func BenchmarkPostingDraws(b *testing.B) {
	const rows, length = 500, 50_000
	spec := fmt.Sprintf(`{"dataset": "pima", "samplers": [{"name": "outside", "label": "mine", "draws": %d}]}`, length)
	p := fixture.Plan(b, spec)
	v := fixture.PriorBatch(p, 0, 0, rows)
	bare := func(of string, draws linalg.Dense) func(int) (string, string) {
		body := asBytes(b, rowsOf(draws))
		return func(from int) (string, string) {
			return fmt.Sprintf("?chain=1&from=%d&of=%s&width=%d", from, of, draws.Cols), body
		}
	}
	text := asJSON(b, v)
	for name, request := range map[string]func(from int) (query, body string){
		"x": bare("x", linalg.NewDense(rows, p.Model.N())), "v": bare("v", v.Draws),
		"v as JSON": func(from int) (string, string) {
			return "", strings.Replace(text, `"from":0`, fmt.Sprint(`"from":`, from), 1)
		},
	} {
		b.Run(name, func(b *testing.B) {
			s := openSite(b, b.TempDir(), "", Config{})
			run, from := s.Start(spec), 0
			for b.Loop() {
				if from+rows == length { // a full entry would be analysed
					b.StopTimer()
					s.Expect(http.StatusNoContent, "DELETE", run, "")
					run, from = s.Start(spec), 0
					b.StartTimer()
				}
				query, body := request(from)
				r, w := httptest.NewRequestWithContext(b.Context(), "POST", s.URL+run+"/entries/mine/draws"+query, strings.NewReader(body)), httptest.NewRecorder()
				if query != "" {
					r.Header.Set("Content-Type", "application/octet-stream")
				}
				s.dashboard.ServeHTTP(w, r)
				testkit.ExpectText(b, "the answer", w.Body.String(), fmt.Sprint(`"iterations":`, from+rows))
				from += rows
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*rows), "µs/draw")
		})
	}
}
