package viz

import (
	"fmt"
	"testing"

	"gradlab/internal/engine/sampler"
)

func TestEveryBuiltInSamplerHasALookOfItsOwn(t *testing.T) {
	owners := map[look]string{}
	for _, d := range sampler.All {
		l, listed := looks[d.Name]
		if !listed || owners[l] != "" {
			t.Errorf("%s has no look, or that of %q", d.Name, owners[l])
		}
		owners[l] = d.Name
	}
}

func TestASamplerThatIsNotListedLooksUnlikeMgrad(t *testing.T) {
	mgrad, seen := SamplerStyle("mgrad", 0), map[look]bool{}
	for i := range 100 {
		name := fmt.Sprint("script-", i)
		if style := SamplerStyle(name, 0); style.Colour == mgrad.Colour || style.Dash == nil {
			t.Errorf("%s has %v", name, style)
		}
		seen[lookOf(name)] = true
	}
	if len(seen) < 30 {
		t.Errorf("100 names have only %d looks", len(seen))
	}
}
