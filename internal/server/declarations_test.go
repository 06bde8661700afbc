package server

import (
	"archive/zip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/testkit"
)

// extendList adds to one of the program's lists for the length of a test, which must not be parallel.
func extendList[T any](t *testing.T, list *[]T, item T) {
	before := *list
	*list = append(slices.Clip(before), item)
	t.Cleanup(func() { *list = before })
}

// counter counts the iterations of burn-in.
type counter struct{}

func (counter) Start(s *adapt.State) { s.Set("warmed", []float64{1}) }

func (counter) Learn(s *adapt.State, _ adapt.Step) { s.Vectors["warmed"][0]++ }

// ticking reports its setting at each step.
type ticking struct {
	sampler.Transition
	tick float64
}

func (k ticking) Step(w *sampler.Walker) {
	k.Transition.Step(w)
	w.Report.Set("ticks", k.tick)
}

func TestASamplersOwnAdapterSettingAndStatisticsReachEveryOutputAndSurviveARestart(t *testing.T) {
	tick := sampler.Setting{Name: "tick", Label: "Tick size", Title: "tick", Whole: true, Default: 1, Low: 1, High: 9}
	pcn, _ := sampler.Find("pcn")
	extendList(t, &sampler.All, sampler.Definition{
		Name: "clockwork", Description: sampler.Description{Group: pcn.Group}, Target: 0.25, Settings: []sampler.Setting{tick},
		Adapters: func(*model.Model, float64, sampler.Options) []adapt.Adapter { return []adapt.Adapter{counter{}} },
		Statistics: []sampler.Statistic{
			{Name: "ticks", Symbol: "all ticks", Title: "Ticks", Kind: sampler.Counted, StanColumn: "tick__"},
			{Name: "warmed", Symbol: "warmth", Title: "Warmth", Kind: sampler.Tuned},
		},
		New: func(e *model.Evaluator, o sampler.Options) sampler.Transition {
			return ticking{pcn.New(e, o), o.Number(tick)}
		},
	})
	dir := t.TempDir()
	c := openSite(t, dir, "", Config{})
	testkit.ExpectText(t, "the form", c.Expect(200, "GET", "/new", "").Body, "Tick size", `name="tick.clockwork"`)
	testkit.ExpectText(t, "a refusal", c.Expect(400, "POST", "/api/runs", `{"dataset": "ripley", "samplers": [{"name": "clockwork", "tick": 10}]}`).Body, "samplers[0].tick: takes a whole number from 1 to 9")
	page := c.Browser().Expect(303, "POST", "/runs", "dataset=ripley&sampler=clockwork&tick.clockwork=3&chains=2&burn_in=20&draws=30&pace=0.01").Header.Get("Location")
	path := "/api" + page
	for range 7 {
		c.Expect(200, "POST", path+"/step", "")
	}
	c.close()

	c = openSite(t, dir, "", Config{})
	c.Expect(200, "POST", path+"/pace", `{"pace": 0}`)
	c.Expect(200, "POST", path+"/resume", "")
	testkit.ExpectText(t, "the result", string(c.Finish(path).Result), `"tick":3`, `"ticks":180`, `"warmed":21`)
	testkit.ExpectText(t, "the page", c.Expect(200, "GET", page, "").Body, "Ticks", "Warmth", "tick.clockwork=3")
	c.Expect(200, "GET", path+"/figures/ticks.svg", "")
	c.Expect(200, "GET", path+"/figures/warmed.svg", "")
	archive := c.Expect(200, "GET", path+"/draws.zip", "").Body
	file := testkit.Must(testkit.Must(zip.NewReader(strings.NewReader(archive), int64(len(archive))))(t).Open("clockwork-1.csv"))(t)
	names, columns, err := testkit.ReadCSV(file)
	if err != nil || names[3] != "tick__" || floats.Sum(columns[3]) != 90 {
		t.Errorf("the CmdStan-style file begins with %.60q: %v", names, err)
	}
}

func TestALikelihoodsOwnParameterReachesTheSpecTheFormAndTheStore(t *testing.T) {
	gaussian := model.Families[0]
	precision := model.Parameter{Name: "precision", Title: "precision of the noise", Default: 4}
	asNoise := func(o model.Observations) model.Observations {
		o.Parameters = map[string]float64{model.Noise.Name: 1 / precision.Of(o)}
		return o
	}
	extendList(t, &model.Families, model.Family{
		Name: "precise", Title: "precise", Response: model.Measurements, Parameters: []model.Parameter{precision}, Expect: gaussian.Expect,
		Law: func(o model.Observations) model.Law { return gaussian.Law(asNoise(o)) },
		New: func(o model.Observations) model.Likelihood { return gaussian.New(asNoise(o)) },
	})
	dir := t.TempDir()
	c := openSite(t, dir, "", Config{})
	dataset := testkit.Decode[struct{ Dataset string }](t, c.Expect(201, "POST", "/api/data?likelihood=precise", someRows)).Dataset
	spec := func(dataset, fields string) string {
		return fmt.Sprintf(`{"dataset": %q, "model": {%s}, "samplers": [{"name": "mgrad"}], "burn_in": 300, "draws": 300}`, dataset, fields)
	}
	testkit.ExpectText(t, "the form", c.Expect(200, "GET", "/new", "").Body, "Precision of the noise", `name="precision"`)
	testkit.ExpectText(t, "a refusal", c.Expect(400, "POST", "/api/runs", spec("ripley", `"precision": 2`)).Body, "model.precision: only a precise likelihood")
	c.Expect(400, "POST", "/api/runs", spec(dataset, `"noise": 2`))
	byDefault, sharp := c.Start(spec(dataset, "")), c.Start(spec(dataset, `"precision": 400`))
	c.Finish(sharp)
	c.close()

	c = openSite(t, dir, "", Config{})
	testkit.ExpectText(t, "a result", string(c.Finish(byDefault).Result), `"precision":4`)
	if result := resultOf(t, c.Finish(sharp)); result.Spec.Model.Parameters["precision"] != 400 || !testkit.Near(result.Samplers[0].SD[0], 0.05, 0.025) {
		t.Errorf("at the precision %v, x₁ has sd %v", result.Spec.Model.Parameters, result.Samplers[0].SD[0])
	}
}
