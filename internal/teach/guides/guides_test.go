package guides

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/teach/course"
	"gradlab/internal/teach/glossary"
	"gradlab/internal/teach/prose"
	"gradlab/internal/testkit"
)

func TestEverySamplerHasAWholeGuide(t *testing.T) {
	if len(All) != len(sampler.All) {
		t.Errorf("there are %d guides for %d samplers", len(All), len(sampler.All))
	}
	for _, d := range sampler.All {
		g, found := Find(d.Name)
		_, _, taught := course.Ours().Find(g.Lesson)
		if !found || !taught || slices.Contains([]string{g.Proposal, g.Ratio, g.Wins, g.Fails, g.Source()}, "") || strings.Count(g.Idea+" ", ". ") != 2 {
			t.Errorf("the guide to %s lacks a part, or its idea is not two sentences", d.Name)
		}
		race := testkit.Must(url.Parse(g.Race()))(t).Query()
		testkit.Must(plan.Check(testkit.Must(form.Spec(form.WithStageDefaults(race)))(t), nil))(t)
	}
}

func TestEverySymbolIsInTheGlossary(t *testing.T) {
	for _, g := range All {
		for _, symbol := range prose.Symbols(strings.Join([]string{g.Idea, g.Proposal, g.Ratio, g.Wins, g.Fails}, " ")) {
			if !slices.ContainsFunc(glossary.All, func(e glossary.Entry) bool {
				return e.Kind == glossary.Symbol && slices.Contains(e.Spellings(), symbol)
			}) {
				t.Errorf("%s has %s", g.Name, symbol)
			}
		}
	}
}
