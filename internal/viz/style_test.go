package viz

import (
	"fmt"
	"slices"
	"testing"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/script"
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

func TestEachScriptLooksUnlikeEveryOtherEntry(t *testing.T) {
	for _, ours := range [][]string{nil, {"mgrad", "pcnl", "ellipt", "split-hmc"}, {"pmala", "pcn", "pmala"}} {
		for _, scripts := range []int{1, 4, plan.MaxSamplers - len(ours)} {
			all := looksOf(append(slices.Repeat([]string{script.Name}, scripts), ours...))
			for i, own := range all[:scripts] {
				for _, other := range all[i+1:] {
					if few := scripts <= 4; own == other || (few && (own.colour == other.colour || own.pattern == other.pattern)) {
						t.Errorf("of %d scripts beside %v, one has %v, and another entry %v", scripts, ours, own, other)
					}
				}
			}
		}
	}
}
