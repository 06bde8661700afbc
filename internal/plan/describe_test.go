package plan_test

import (
	"strings"
	"testing"
)

func TestAModelsNumbersHaveThreeDigitsAndAnExponentOnlyIfTheyNeedOne(t *testing.T) {
	p := resolve(t, `{"dataset": "motorcycle", "model": {"variance": 2334.5, "noise": 45678900, "lengthscale": 0.40123}, "samplers": [{"name": "pcn"}]}`)
	for _, want := range []string{"variance 2330;", "noise variance 4.57e+07", "lengthscale 0.401"} {
		if !strings.Contains(p.Describe(), want) {
			t.Errorf("%s lacks %q", p.Describe(), want)
		}
	}
}
