package server

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

// categories has few bytes for each of the many indicators that it becomes.
func categories(rows, columns, levels int) string {
	var text strings.Builder
	for c := range columns {
		fmt.Fprintf(&text, "c%d,", c)
	}
	text.WriteString("y\n")
	for i := range rows {
		fmt.Fprintf(&text, "%s%d\n", strings.Repeat(fmt.Sprintf("k%d,", i%levels), columns), i%7+2)
	}
	return text.String()
}

func TestASmallFileIsRefusedByWhatItWouldGrowTo(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	student := newClass(t).Join(joinCode)
	expectText(t, student.Expect(429, "POST", "/api/data", categories(30_000, 3, 50)).Body, "as 150 inputs")

	name := added(t, student, "input=c0", categories(1200, 1, 1200))
	path := student.Start(fmt.Sprintf(`{"dataset": %q, "model": {"lengthscale": 1e9}, "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 5}`, name))
	student.Finish(path)
	expectText(t, student.Expect(429, "POST", path+"/predictions.csv", categories(190_000, 1, 1200)).Body, "the limit is 1.5 GiB; use fewer rows")
}

// A plot may be without marks only to say why: a sampler that cannot move on a model has no autocorrelation.
func TestEverySamplerRunsOnEveryDataSetAndLikelihoodOrSaysWhyNot(t *testing.T) {
	testkit.Long(t)
	testkit.SkipUnlessStudying(t)
	c := newClient(t).Client
	var names []string
	for _, e := range datasets.Catalogue {
		if e.Needs == "" {
			names = append(names, e.Name)
		}
	}
	for _, family := range model.Families {
		rows := "x,n,y\n"
		for i := range 60 {
			rows += fmt.Sprintln(fmt.Sprint(i, ",9,", (i/9+i*i%3)%cmp.Or(map[string]int{"logistic": 2, "softmax": 3}[family.Name], 9)))
		}
		query := "input=x&likelihood=" + family.Name + map[string]string{"binomial": "&trials=n"}[family.Name]
		names = append(names, added(t, c, query, rows))
	}
	p := openStage(t, c, briefRace)
	p.until("it begins", func() bool { return p.Status.Race > 0 })
	for _, name := range names {
		for _, d := range sampler.All {
			length := "&burn_in=300&draws=60"
			if slow := d.Memory != nil && d.Name != "nuts" || d.Idea == sampler.Ideas[3]; slow && !datasets.IsOwn(name) {
				length = "&burn_in=10&draws=16"
			}
			view, before := "chains=1&pace=full&dataset="+name+"&sampler="+d.Name+length, p.Status
			p.ask(view)
			p.until(view, func() bool {
				return p.Status.Problem != "" && p.Status.Problem != before.Problem || p.Status.Finished && p.Status.Race > before.Race
			})
			if p.Status.Problem != "" {
				if t.Log(name, p.Status.Problem); !strings.Contains(p.Status.Problem, d.Name+" cannot") {
					t.Errorf("%s: %s", view, p.Status.Problem)
				}
				p.Status.Race = before.Race
				continue
			}
			for plot, encoded := range p.Figures {
				var figure struct {
					Empty, Note string
					Marks       []any
				}
				testkit.Must(0, json.Unmarshal(encoded, &figure))(t)
				if figure.Empty != "" {
					t.Log(name, d.Name, plot, figure.Empty)
				}
				if p.Status.State != race.Done || (figure.Marks == nil && (plot != "acf" || figure.Empty == "")) || strings.Contains(figure.Note+p.Slots["ranking"], "NaN") {
					t.Errorf("%s is %s, and its %s has %.200s", view, p.Status.State, plot, encoded)
				}
			}
		}
	}
}
