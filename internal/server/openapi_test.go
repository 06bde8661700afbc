package server

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/script"
	"gradlab/internal/testkit"
)

func loadOpenAPI(t *testing.T) *openapi3.T {
	document := testkit.Must(openapi3.NewLoader().LoadFromFile("../../docs/openapi.yaml"))(t)
	testkit.Must(0, document.Validate(t.Context()))(t)
	return document
}

func exampleOf(t *testing.T, operation *openapi3.Operation) string {
	if operation.RequestBody == nil {
		return ""
	} else if table := operation.RequestBody.Value.Content["text/csv"]; table != nil {
		return table.Example.(string)
	}
	return string(testkit.Must(json.Marshal(operation.RequestBody.Value.Content["application/json"].Example))(t))
}

func TestTheOpenAPIFileHasEveryRouteAndItsAnswers(t *testing.T) {
	testkit.Long(t)
	document, s := loadOpenAPI(t), newClass(t)
	teacher, undocumented := s.teacher(), map[string]bool{}
	testkit.Must(0, chi.Walk(s.dashboard, func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		if pagesOwn := strings.HasSuffix(route, "/ws") || ofPages.MatchString(route); strings.HasPrefix(route, "/api/") && !pagesOwn {
			undocumented[method+" "+route] = true
		}
		return nil
	}))(t)

	for pattern, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			delete(undocumented, method+" "+pattern)
			run := teacher.Start(exampleOf(t, document.Paths.Find("/api/runs").Post))
			teacher.Finish(run)
			if strings.Contains(pattern, "{label}") {
				run = teacher.Start(outsideSpec("motorcycle"))
			}
			address := strings.NewReplacer("{id}", path.Base(run), "{name}", teacher.Upload(someRows)).Replace(pattern)
			for _, p := range item.Parameters {
				address = strings.Replace(address, "{"+p.Value.Name+"}", fmt.Sprint(p.Value.Example), 1)
			}
			if operation.OperationID == "deleteRuns" {
				address += "?id=" + path.Base(run)
			}
			for i, c := range []testkit.Client{s.Client, teacher} { // a stranger is refused
				a := c.Call(method, address, exampleOf(t, operation))
				answer := &openapi3filter.ResponseValidationInput{Status: a.Status, Header: a.Header, RequestValidationInput: &openapi3filter.RequestValidationInput{
					Request: httptest.NewRequestWithContext(t.Context(), method, address, nil), Route: &routers.Route{Spec: document, Operation: operation},
				}}
				if err := openapi3filter.ValidateResponse(t.Context(), answer.SetBodyBytes([]byte(a.Body))); err != nil || (i == 1 && operation.Responses.Status(a.Status) == nil) {
					t.Errorf("%s %s answers %d %.200s: %.500v", method, pattern, a.Status, a.Body, err)
				}
			}
		}
	}
	if len(undocumented) > 0 {
		t.Errorf("the file lacks %v", slices.Sorted(maps.Keys(undocumented)))
	}
}

func TestTheOpenAPIFileHasEveryField(t *testing.T) {
	schemas, declared := loadOpenAPI(t).Components.Schemas, map[string][]string{"ModelSpec": {"parameters"}}
	for _, p := range model.AllParameters() {
		declared["ModelSpec"] = append(declared["ModelSpec"], p.Name)
	}
	for _, s := range sampler.AllSettings() {
		declared["SamplerSpec"] = append(declared["SamplerSpec"], s.Name)
	}
	for _, s := range append(sampler.AllStatistics(), script.NaNRatios) {
		declared["SamplerResult"] = append(declared["SamplerResult"], s.Name)
	}
	for name, value := range map[string]any{
		"Spec": plan.Spec{}, "ModelSpec": plan.ModelSpec{}, "ThetaPriorSpec": plan.ThetaPriorSpec{}, "SamplerSpec": plan.SamplerSpec{},
		"Result": analysis.Result{}, "SamplerResult": judge.SamplerResult{}, "ThetaResult": judge.ThetaResult{}, "Run": runDescription{}, "ListedRun": listedRun{},
		"Score": judge.Score{}, "TermSpec": plan.TermSpec{}, "Holdout": analysis.Holdout{}, "Scores": analysis.Scores{}, "Work": judge.Work{},
	} {
		fields := declared[name]
		for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
				fields = append(fields, key)
			}
		}
		slices.Sort(fields)
		if documented := slices.Sorted(maps.Keys(schemas[name].Value.Properties)); !slices.Equal(documented, fields) {
			t.Errorf("%s has %v, and the file says %v", name, fields, documented)
		}
	}
}

var ofPages = regexp.MustCompile(`^/api/(new|playground|stage|sweep|compare|paper|glossary|demos|challenge|script|write|homework)(/|$)`)
