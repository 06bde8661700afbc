package server

import (
	"errors"
	"maps"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/upload"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

// original is what one of a user's data sets can be made from again. query has the preview's fields that do so.
type original struct {
	templates.Reopened
	table      intake.File
	covariance *intake.File
	query      string
}

// recipeQuery has the fields that made a data set. What the evidence chose is left to it.
func recipeQuery(recipe intake.Recipe, data *datasets.Dataset) string {
	recipe.Likelihood = data.Asked.Likelihood
	if !data.Chosen && data.SettingsOf == "" { // as before format 6
		recipe.Likelihood = data.Likelihood
	}
	fields := form.Values(plan.Spec{}.Within(data.Asked))
	fields.Del("pace")
	maps.Copy(fields, recipe.Fields())
	if recipe.Covariance != nil {
		fields.Set(covarianceUploadField, data.Name)
		fields.Set(upload.CovarianceNameField, recipe.Covariance.Name)
	}
	return fields.Encode()
}

// originalOf rebuilds the files from the data set where they were not kept.
func (s *Server) originalOf(user account.User, name string) (original, error) {
	item, kept, err := s.library.Original(user, name)
	if errors.Is(err, store.ErrNotFound) {
		return original{}, errNoDataset
	} else if err != nil {
		return original{}, err
	}
	o := original{Reopened: templates.Reopened{Title: item.Title(), Rebuilt: kept.File == nil, OfPoints: item.Grid > 0}}
	if !o.Rebuilt {
		o.table, o.query = intake.File{Name: item.FileName, Content: kept.File}, kept.Recipe
		if fields, _ := url.ParseQuery(kept.Recipe); kept.Covariance != nil { // it was written as a query
			o.covariance = &intake.File{Name: fields.Get(upload.CovarianceNameField), Content: kept.Covariance}
		}
		return o, nil
	}
	data, err := s.rowsNamed(user, name)
	if err != nil {
		return o, err
	}
	table, recipe, err := intake.Rebuild(data)
	o.table, o.covariance, o.query = table, recipe.Covariance, recipeQuery(recipe, data)
	return o, badRequest(err)
}

func (s *Server) keptCovariance(user account.User, name string) (*intake.File, error) {
	o, err := s.originalOf(user, name)
	return o.covariance, err
}

// reopenDataset goes to the preview of a data set's file, with the choices that made it.
func (s *Server) reopenDataset(w http.ResponseWriter, r *http.Request) error {
	name := chi.URLParam(r, "upload")
	o, err := s.originalOf(userOf(r), name)
	if err != nil {
		return err
	}
	return reply.Redirect(w, r, "/data/"+name+"?"+o.query)
}

// datasetFile sends the table that a data set reopens on.
func (s *Server) datasetFile(w http.ResponseWriter, r *http.Request) error {
	o, err := s.originalOf(userOf(r), chi.URLParam(r, "upload"))
	if err != nil {
		return err
	}
	out := &fileWriter{ResponseWriter: w, file: file{name: o.table.Name, mediaType: "application/octet-stream"}}
	_, err = out.Write(o.table.Content)
	return out.finish(err)
}
