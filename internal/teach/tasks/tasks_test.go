package tasks

import (
	"errors"
	"strings"
	"testing"

	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

func example(name string) string {
	e, _ := examples.Sampler(name)
	return e.Source
}

func malaWith(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(MALA.Solution) }

func TestATaskGoesByWhatAScriptProposes(t *testing.T) {
	for name, c := range map[string]struct {
		task Task
		// want is part of the difference, or empty for none.
		source, want string
	}{
		"the walk":           {Metropolis, Metropolis.Solution, ""},
		"a uniform walk":     {Metropolis, strings.Replace(Metropolis.Solution, "normal()", "(uniform() - 0.5)", 1), ""},
		"a stretched walk":   {Metropolis, strings.Replace(Metropolis.Solution, "sqrt(delta)", "sqrt(delta * gamma)", 1), ""},
		"MALA as a walk":     {Metropolis, MALA.Solution, "lean"},
		"pCN as a walk":      {Metropolis, example("pcn"), "lean"},
		"MALA":               {MALA, MALA.Solution, ""},
		"the example":        {MALA, example("mala"), ""},
		"Euler's step size":  {MALA, malaWith("delta / 2", "delta", "(2 * delta)", "(4 * delta)", "sqrt(delta)", "sqrt(2 * delta)"), ""},
		"preconditioned":     {MALA, malaWith("delta / 2", "gamma * delta / 2", "miss**2", "miss**2 / gamma", "sqrt(delta)", "sqrt(delta * gamma)"), ""},
		"the walk as MALA":   {MALA, Metropolis.Solution, "centred"},
		"an unused gradient": {MALA, malaWith("delta / 2", "0"), "centred"},
		"downhill":           {MALA, malaWith("w + delta", "w - delta"), "downhill"},
		"twice as far":       {MALA, malaWith("delta / 2", "delta"), "lean 2 times"},
		"no prior's slope":   {MALA, malaWith("start.gradient", "start.e"), "not along"},
		"Barker":             {MALA, example("barker"), "centred"},
		"HMC":                {MALA, example("hmc"), "not along"},
		"mgrad":              {MALA, example("mgrad"), "not along"},
	} {
		p := newProposer(testkit.Must(script.Compile(c.source))(t), nil)
		if got := c.task.differs(p); !strings.Contains(got, c.want) || (got == "") != (c.want == "") || p.failure != nil {
			t.Errorf("%s: %q, %v", name, got, p.failure)
		}
	}
}

func TestOnlyTheRightSamplerPassesATask(t *testing.T) {
	testkit.Long(t)
	for name, c := range map[string]struct {
		task   Task
		source string
		want   Outcome
	}{
		"it never moves":    {Metropolis, Metropolis.Start, Unclear},
		"it never rejects":  {Metropolis, strings.Replace(Metropolis.Start, "at(here.w)", "at(here.w + sqrt(delta) * normal())", 1), Wrong},
		"the walk":          {Metropolis, Metropolis.Solution, Passed},
		"still as MALA":     {MALA, Metropolis.Start, Unclear},
		"the walk as MALA":  {MALA, MALA.Start, Unfinished},
		"the walk, no task": {Task{}, MALA.Start, Passed},
		"no q":              {MALA, strings.Replace(MALA.Start, "return start.w", "return start.w + delta / 2 * start.gradient", 1), Wrong},
		"MALA":              {MALA, MALA.Solution, Passed},
	} {
		if mark := testkit.Must(c.task.Mark(c.source, nil))(t); mark.Outcome != c.want || mark.Headline == "" || mark.Message == "" {
			t.Errorf("%s is %s: %s. %s", name, mark.Outcome, mark.Headline, mark.Message)
		}
	}
}

func TestAScriptThatFailsOnlyOnTheTasksModelDoesNotPass(t *testing.T) {
	testkit.Long(t)
	_, err := MALA.Mark(malaWith("start.w + delta", "start.w + 0 * start.w[5] + delta"), nil)
	if fault, ok := errors.AsType[*syntax.Error](err); !ok || fault.Line != 5 {
		t.Errorf("the error is %v", err)
	}
}
