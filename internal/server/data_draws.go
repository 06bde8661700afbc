package server

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine/diag"
	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/server/upload"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// The dashboard's limits on draws, beside that on an upload's bytes.
const (
	mostDrawLines   = 2_000_000
	mostDrawColumns = 100_000
)

func (s *Server) uploadDraws(w http.ResponseWriter, r *http.Request) error {
	file, err := upload.Draws(r, userOf(r))
	if err == nil {
		err = s.library.AddUpload(userOf(r), file)
	}
	if err != nil {
		return s.showData(w, r, "", err)
	}
	return reply.Redirect(w, r, "/data/draws/"+file.ID)
}

// withDraws reads and diagnoses an upload afresh, so the server holds nothing for it between requests.
func (s *Server) withDraws(r *http.Request, use func(templates.Draws, *host.Job) error) error {
	waiting, err := s.waitingUpload(r, "These draws are no longer waiting. Add them again on the Data page.")
	if err != nil {
		return err
	}
	limits := chains.Limits{Bytes: upload.MostFileBytes(userOf(r)), Lines: mostDrawLines, Columns: mostDrawColumns}
	const pageBytes = 4 << 20
	err = s.runs.Do(r.Context(), userOf(r), pageBytes+len(waiting.Content), func(job *host.Job) error {
		reader := chains.Reader{Budget: job.Budget(), Limits: &limits}
		page := templates.Draws{Upload: chi.URLParam(r, "upload")}
		var set *chains.Set
		page.Problem = upload.EachFile(waiting, func(name string, file io.Reader) error {
			page.Files = append(page.Files, name)
			return reader.Add(name, file)
		})
		if page.Problem == nil {
			set, page.Problem = reader.Set()
		}
		if page.Problem == nil {
			diagnoseDraws(&page, set, r.URL.Query(), job.Budget())
		}
		return use(page, job)
	})
	return badRequest(err)
}

func (s *Server) drawsPage(w http.ResponseWriter, r *http.Request) error {
	return s.withDraws(r, func(page templates.Draws, job *host.Job) error {
		status := http.StatusOK
		if page.Figures == nil {
			status = http.StatusBadRequest
		}
		return job.Last(func() error { return reply.Page(w, r, status, templates.DrawsPage(page)) })
	})
}

// chosenChainPlot is the place among viz.ChainPlots of the figure that is asked for.
func chosenChainPlot(r *http.Request) (int, error) {
	var names []string
	for _, plot := range viz.ChainPlots {
		names = append(names, plot.Name)
	}
	return stateless.ChosenFigure(r, names...)
}

func (s *Server) drawsFigure(w http.ResponseWriter, r *http.Request) error {
	index, err := chosenChainPlot(r)
	if err != nil {
		return err
	}
	var figure viz.Figure
	var title string
	err = s.withDraws(r, func(page templates.Draws, _ *host.Job) error {
		if page.Problem == nil {
			figure, title = page.Figures[index], page.Title(index)
		}
		return page.Problem
	})
	if err != nil {
		return err
	}
	return s.sendFigure(w, r, "draws-"+viz.ChainPlots[index].Name, title, 0, func() (viz.Figure, error) { return figure, nil })
}

// diagnoseDraws fills in the table, and the plots of the variable that the query chooses, or else of the worst.
func diagnoseDraws(page *templates.Draws, set *chains.Set, query url.Values, budget turn.Budget) {
	const bytesPerVariable = 320
	longest := slices.MaxFunc(set.Variables, func(a, b chains.Variable) int { return len(a.Chains[0]) - len(b.Chains[0]) }).Chains
	budget.Take(bytesPerVariable*len(set.Variables) + 2*diag.WorkspaceBytes(len(longest), len(longest[0])) + viz.Chains{Draws: longest}.Bytes())

	workspace := diag.Workspace{Yield: budget.Yield}
	for _, v := range set.Variables {
		budget.Yield.Now()
		page.Diagnoses = append(page.Diagnoses, judge.Diagnose(&workspace, v.Name, v.Chains))
	}
	page.Notes, page.Order, page.Reading = set.Notes, judge.WorstFirst(page.Diagnoses), judge.ReadDraws(page.Diagnoses, set.Origins, set.Doubts)
	page.Chosen, page.Problem = chosenVariable(set, query, page.Order[0])

	chosen := set.Variables[page.Chosen]
	for _, plot := range viz.ChainPlots {
		page.Figures = append(page.Figures, plot.Build(viz.Chains{Name: chosen.Name, Draws: chosen.Chains, Apart: page.Diagnoses[page.Chosen].Apart, Yield: budget.Yield}))
	}
}

// chosenVariable goes by a name that was typed, or by a link's number from 1, since two variables may share a name.
func chosenVariable(set *chains.Set, query url.Values, otherwise int) (int, error) {
	if name := strings.TrimSpace(query.Get("variable")); name != "" {
		v := slices.IndexFunc(set.Variables, func(v chains.Variable) bool { return v.Name == name })
		if v < 0 {
			return otherwise, fmt.Errorf("no variable is named %.60q", name)
		}
		return v, nil
	}
	if number, err := strconv.Atoi(query.Get("number")); err == nil && number >= 1 && number <= len(set.Variables) {
		return number - 1, nil
	}
	return otherwise, nil
}
