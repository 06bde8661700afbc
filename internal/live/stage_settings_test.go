package live

import (
	"net/url"
	"reflect"
	"testing"

	"gradlab/internal/form"
	"gradlab/internal/testkit"
)

func TestAKeptRaceReopensWithEverySettingOnItsControl(t *testing.T) {
	const bare = "dataset=motorcycle&chains=2&start=prior&"
	for _, address := range []string{
		"sampler=mgrad&sampler=pcn&sampler=ellipt&target=0.3",
		"sampler=mgrad&sampler=curve&target=0.3&points.curve=1:1,100:5",
		"sampler=mgrad&sampler=curve&target.curve=0.4&points.curve=1:1,100:5",
		"sampler=mgrad&sampler=split-hmc&delta=0.2&seed=7&draws=20000&burn_in=300",
		"sampler=mgrad&sampler=pcn&target.mgrad=0.3&delta.pcn=0.01&draws.pcn=900&label.pcn=mine",
		"sampler=precond&sampler=precond~2&p.precond=0.2&p.precond~2=0.8",
		"sampler=mgrad&log_noise=-2.00&log_lengthscale=0.02&log_variance=1.34",
		"sampler=mgrad&kernel=matern32&log_lengthscale=-1.00",
		"sampler=mgrad&noise=123.4",
	} {
		settings := testkit.Must(url.ParseQuery(bare + address))(t)
		kept := testkit.Must(StageDraft(t.Context(), Local{}, settings))(t)
		reopened := testkit.Must(url.Parse(form.StagePath(kept.Given)))(t).Query()
		if reopened.Del(form.StageMarker); !reflect.DeepEqual(reopened, settings) {
			t.Errorf("%s reopens as %v", address, reopened)
		}
		if inForm := testkit.Must(form.Spec(form.Fields(kept.Given)))(t); !reflect.DeepEqual(inForm, kept.Given) {
			t.Errorf("in the form, %s is %+v", address, inForm)
		}
	}
}

func TestAnEmptiedFieldKeepsTheRaceThatWasShown(t *testing.T) {
	const shown = "sampler=curve&points.curve=1:1&target=0.3"
	spec := func(fields string) any {
		return testkit.Must(StageDraft(t.Context(), Local{}, testkit.Must(url.ParseQuery(fields))(t)))(t).Spec
	}
	if kept := spec(shown + "&chains=&start=&target.curve="); !reflect.DeepEqual(kept, spec(shown)) {
		t.Errorf("it keeps %+v", kept)
	}
}
