package form

import (
	"encoding/json"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

const everyField = `{"dataset":"pima","model":{"kernel":"se","lengthscale":0.30000000000000004,"variance":2,"noise":1e-9,"prior_mean":-1,` +
	`"theta_prior":{"mean":[1,-2],"sd":[0.5,3]}},"samplers":[{"name":"precond","label":"a b","target":0.6,"burn_in":1,"draws":2,"p":0},` +
	`{"name":"precond","delta":3},{"name":"curve","points":[[1e-9,0.1],[2,3]]},{"name":"agrad-z-joint","latent_steps":4,"theta_proposal":"langevin"}],"chains":2,"burn_in":0,"draws":10000000,"seed":-7,"pace":25,` +
	`"start":"prior","until_ess":400,"max_seconds":2.5}`

func TestALinkRestoresEveryFieldOfASpec(t *testing.T) {
	spec := testkit.Must(plan.ParseSpec([]byte(everyField)))(t)
	if again := testkit.Must(Spec(Values(spec)))(t); !reflect.DeepEqual(again, spec) {
		t.Errorf("got %s", testkit.Must(json.Marshal(again))(t))
	}
	if command := Command(spec); command != "echo '"+strings.Replace(everyField, `"pace":25`, `"pace":0`, 1)+"' | gradlab run --spec -" {
		t.Errorf("got %s", command)
	}
}

func TestLengthscalesSurviveALinkAndMakeAFlag(t *testing.T) {
	for field, flag := range map[string]string{`[0.5,1e-9]`: "0.5,1e-09", `"each"`: "each"} {
		spec := testkit.Must(plan.ParseSpec([]byte(`{"dataset":"ripley","model":{"lengthscales":` + field + `},"samplers":[{"name":"pcnl-gibbs"}]}`)))(t)
		if again := testkit.Must(Spec(Values(spec)))(t); !reflect.DeepEqual(again, spec) || !strings.HasSuffix(Command(spec), " --lengthscales "+flag) {
			t.Errorf("%s became %v, and the command is %s", field, again.Model.Lengthscales, Command(spec))
		}
	}
}

func TestRunsDifferByTheirPointsAndLengthscales(t *testing.T) {
	var runs [][]plan.Setting
	for _, link := range []string{"points.curve=1:1, 2:1&lengthscales=1 2", "points.curve=1:1&lengthscales=1,3"} {
		spec := testkit.Must(Spec(testkit.Must(url.ParseQuery("dataset=ripley&sampler=curve&" + link))(t)))(t)
		draft := testkit.Must(plan.Check(spec, nil))(t)
		runs = append(runs, plan.Settings(plan.Used{Spec: draft.Spec, Data: draft.Data}))
	}
	want := []Difference{{"lengthscale", "lengthscale", []string{"1 (xs), 2 (ys)", "1 (xs), 3 (ys)"}}, {"curve's points", "points", []string{"1:1, 2:1", "1:1"}}}
	if got := Differences(runs); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestASimpleSpecMakesACommandWithFlags(t *testing.T) {
	values := Default()
	values.Set("burn_in", "10")
	if got := Command(testkit.Must(Spec(values))(t)); got != "gradlab run --samplers mgrad,pcnl,ellipt --burn-in 10 --dataset regression-0.01" {
		t.Errorf("got %s", got)
	}
}

func TestAnErrorNamesTheSamplerAndNotItsPlace(t *testing.T) {
	spec := plan.Spec{Samplers: []plan.SamplerSpec{{Name: "mgrad"}, {Name: "pcn"}}}
	for want, given := range map[string]*plan.FieldError{
		"pcn, target: takes a rate":   {Sampler: new(1), Field: "target", Reason: "takes a rate"},
		"mgrad cannot run":            {Sampler: new(0), Field: "name", Reason: "mgrad cannot run"},
		"draws: takes a whole number": {Field: "draws", Reason: "takes a whole number"},
	} {
		if got := Explain(given, spec).Error(); got != want {
			t.Errorf("%q became %q", given, got)
		}
	}
}

func TestOnlyTheBareFormHasFourScatteredChains(t *testing.T) {
	if bare := testkit.Must(Spec(WithDefaults(nil)))(t); *bare.Chains != 4 || bare.Start != plan.StartPrior {
		t.Errorf("the bare form has %d chains, from %q", *bare.Chains, bare.Start)
	}
	if link := testkit.Must(Spec(WithDefaults(url.Values{"dataset": {"pima"}})))(t); link.Chains != nil || link.Start != "" {
		t.Errorf("a link without chains has %v, from %q", link.Chains, link.Start)
	}
}

func TestAWholeNumberMayHaveItsThousandsSetApartButNoDecimalComma(t *testing.T) {
	for text, want := range map[string]int{
		"1000": 1000, "1,000": 1000, "12 500": 12500, "1\u202f000": 1000, "1'000'000": 1e6, "1.000.000": 1e6, "1,00,000": 1e5,
	} {
		spec, err := Spec(url.Values{"sampler": {"pcn"}, "draws": {text}, "burn_in.pcn": {text}, "seed": {text}, "until_ess": {text}})
		if err != nil || *spec.Draws != want || *spec.Samplers[0].BurnIn != want || *spec.Seed != int64(want) || *spec.UntilESS != float64(want) {
			t.Errorf("%q was not read as %d: %v", text, want, err)
		}
	}
	for _, text := range []string{"1,5", "1,50", "0,500", "1.000", "1,0000", "1000,000", "1,000.5", "1.000,000", ",000", "1,000,"} {
		_, err := Spec(url.Values{"draws": {text}})
		testkit.ExpectError(t, text, err, "draws: takes a whole number")
	}
	_, err := Spec(url.Values{"noise": {"1,500"}})
	testkit.ExpectError(t, "a noise that may be 1.5", err, "no commas")
}
