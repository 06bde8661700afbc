package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/upload"
	"gradlab/internal/store"
	"gradlab/internal/turn"
	"gradlab/web/templates"
)

// covarianceUploadField has the id that a user's own covariance waits under, or the name of the data set that keeps it.
const covarianceUploadField = "covariance_upload"

// reading is a file with the fields that say how it is read.
type reading struct {
	file   store.Upload
	fields url.Values
	// reopened is set if the file is a data set's own.
	reopened *templates.Reopened
	// onlyQuickChoice leaves a slow choice of model to another request. progress is told how the choice goes.
	onlyQuickChoice bool
	progress        func(share float64, step string)
}

// withPreview reads a file as a job, and hands over as much as could be made of it while the job still has its memory.
func (s *Server) withPreview(r *http.Request, what reading, use func(preview) error) error {
	return s.runs.Do(r.Context(), userOf(r), intake.ReadingBytes, func(job *host.Job) error {
		p, budget := preview{Preview: templates.Preview{Upload: what.file.ID, FileName: what.file.Name, Fields: what.fields, Reopened: what.reopened}}, job.Budget()
		budget.Progress = what.progress
		p.Problem = s.fillPreview(r, &p, what, budget)
		return job.Last(func() error { return use(p) })
	})
}

func (s *Server) fillPreview(r *http.Request, p *preview, what reading, budget turn.Budget) (err error) {
	user := userOf(r)
	if p.recipe, err = intake.RecipeOf(what.fields); err != nil {
		return err
	}
	if p.table, err = table.ReadWithin(budget, what.file.Content, p.recipe.Options, p.recipe.Columns()...); err != nil {
		return err
	}
	model, modelErr := form.Model(what.fields)
	model.Likelihood = "" // the recipe has it
	p.recipe.Model = plan.Spec{Model: model}.Constraints()
	p.recipe.Covariance, err = s.covarianceOf(r, what.fields, budget)
	if err := cmp.Or(modelErr, err); err != nil {
		return err
	}
	data, recipe, err := fit.Read(user.Quota.DataBytes, p.table, what.file.Name, p.recipe)
	p.recipe = recipe
	if err != nil || !data.Chosen {
		p.Data = data
		return err
	}
	if err := plan.CheckModel(model, data); err != nil {
		return &table.Failure{Cause: err, Notes: data.Notes}
	}
	if p.Choosing = what.onlyQuickChoice && !choice.IsQuick(data) && s.knownModel(user, data) == nil; p.Choosing {
		p.Data = data
		return nil
	}
	p.Data, err = s.chooseModel(user, data, budget)
	return err
}

// covarianceOf returns nil if the fields have none.
func (s *Server) covarianceOf(r *http.Request, fields url.Values, budget turn.Budget) (*intake.File, error) {
	if content := fields.Get(upload.CovarianceField); content != "" {
		budget.Take(len(content))
		return &intake.File{Name: cmp.Or(fields.Get(upload.CovarianceNameField), "covariance.csv"), Content: []byte(content)}, nil
	}
	if fields.Get(covarianceUploadField) == "" {
		return nil, nil
	}
	budget.Take(int(upload.MostRequestBytes(userOf(r))))
	id := fields.Get(covarianceUploadField)
	if datasets.IsOwn(id) {
		return s.keptCovariance(userOf(r), id)
	}
	file, err := s.store.Upload(id, userOf(r).ID)
	if errors.Is(err, store.ErrNotFound) {
		err = errors.New("covariance: its file is no longer waiting; choose it again")
	}
	return &intake.File{Name: file.Name, Content: file.Content}, err
}

// waitingTable finds the table that the address names: one that was uploaded, or a data set's.
func (s *Server) waitingTable(r *http.Request) (what reading, err error) {
	what.fields = r.Form
	// The inputs that were ticked for another response may include the new one.
	for _, field := range []string{"input", "set_aside"} {
		if names := r.Form[field]; names != nil && r.Form.Get("grid") == "" {
			taken := []string{r.Form.Get("response"), r.Form.Get("exposure"), r.Form.Get("trials")}
			r.Form[field] = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(taken, name) })
		}
	}
	untickNewScriptColumns(r.Form)
	if name := chi.URLParam(r, "upload"); datasets.IsOwn(name) {
		o, err := s.originalOf(userOf(r), name)
		what.file, what.reopened = store.Upload{ID: name, Name: o.table.Name, Content: o.table.Content}, &o.Reopened
		return what, err
	}
	what.file, err = s.waitingUpload(r, "This file is no longer waiting. Add it again on the Data page.")
	return what, err
}

// previewFile shows how a file is read. Posted to, it makes the data set if it can.
func (s *Server) previewFile(w http.ResponseWriter, r *http.Request) error {
	what, err := s.waitingTable(r)
	if err != nil {
		return err
	}
	what.onlyQuickChoice = r.Method != http.MethodPost
	err = s.withPreview(r, what, func(p preview) error {
		if r.Method != http.MethodPost {
			return reply.Page(w, r, http.StatusOK, templates.DataPreview(p.view()))
		}
		data, err := s.addPreviewed(r, p, what.file)
		if err != nil {
			p.Problem = err
			return reply.Page(w, r, statusOf(err, http.StatusBadRequest), templates.DataPreview(p.view()))
		}
		return reply.Redirect(w, r, "/?dataset="+data.Name)
	})
	return badRequest(err)
}

// streamChoice chooses a previewed table's model for as long as the page listens. It sends a line of JSON at each
// step, and last the part of the page that says what was chosen.
func (s *Server) streamChoice(w http.ResponseWriter, r *http.Request) error {
	what, err := s.waitingTable(r)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/x-ndjson")
	send := func(line map[string]any) {
		if json.NewEncoder(w).Encode(line) == nil { // a page that has gone ends the job by its context
			_ = http.NewResponseController(w).Flush()
		}
	}
	what.progress = func(share float64, step string) { send(map[string]any{"share": share, "stage": step}) }
	var text string
	err = s.withPreview(r, what, func(p preview) (err error) {
		if p.Problem != nil {
			return p.Problem
		}
		text, err = templates.HTML(r.Context(), templates.ChosenModel(p.Data))
		return err
	})
	if err != nil {
		send(map[string]any{"error": templates.Sentence(templates.WithoutFlags(err.Error()))})
	} else {
		send(map[string]any{"html": text})
	}
	return nil
}

// uploadCovariance keeps a covariance waiting beside its table, and goes back to that table's preview.
func (s *Server) uploadCovariance(w http.ResponseWriter, r *http.Request) error {
	file, fields, err := upload.Table(r, userOf(r))
	if err == nil && len(file.Content) == 0 {
		err = errors.New("choose a file that is not empty")
	}
	if err == nil {
		err = s.library.AddUpload(userOf(r), file)
	}
	if err != nil {
		return badRequest(err)
	}
	fields.Set(covarianceUploadField, file.ID)
	for _, stale := range []string{"input", "set_aside", "kernel", "lengthscales", "period", "grid"} {
		fields.Del(stale)
	}
	return reply.Redirect(w, r, "/data/"+url.PathEscape(chi.URLParam(r, "table"))+"?"+fields.Encode())
}

// addPreviewed returns the data set under the name that it was kept by.
func (s *Server) addPreviewed(r *http.Request, p preview, file store.Upload) (*datasets.Dataset, error) {
	if p.Problem != nil {
		return nil, p.Problem
	}
	data, err := s.library.Distinct(userOf(r), p.Data)
	if err != nil {
		return nil, err
	}
	original, replaces := store.Original{Recipe: recipeQuery(p.recipe, data), File: file.Content}, ""
	if p.recipe.Covariance != nil {
		original.Covariance = p.recipe.Covariance.Content
	}
	if p.Reopened != nil && p.Fields.Has("replace") {
		replaces = file.ID
	}
	return data, s.library.Add(r.Context(), userOf(r), data, original, replaces)
}
