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
	var specs []plan.Spec
	for _, link := range []string{"points.curve=1:1, 2:1&lengthscales=1 2", "points.curve=1:1&lengthscales=1,3"} {
		spec := testkit.Must(Spec(testkit.Must(url.ParseQuery("dataset=ripley&sampler=curve&" + link))(t)))(t)
		specs = append(specs, testkit.Must(plan.Check(spec, nil))(t).Spec)
	}
	want := []Difference{{"lengthscales", []string{"1, 2", "1, 3"}}, {"curve's points", []string{"1:1, 2:1", "1:1"}}}
	if got := Differences(specs); !reflect.DeepEqual(got, want) {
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
