package tasks

import (
	"errors"
	"os"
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

// lessonScript returns one of those in the lesson's file, whose package imports this one.
func lessonScript(place int) string {
	lesson, err := os.ReadFile("../course/files/write.md")
	if err != nil {
		panic(err)
	}
	source, _, _ := strings.Cut(strings.Split(string(lesson), "```python\n")[place], "```")
	return source
}

var walkStart, walk, malaStart, mala = lessonScript(1), lessonScript(2), lessonScript(3), lessonScript(4)

func malaWith(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(mala) }

func TestATaskGoesByWhatAScriptProposes(t *testing.T) {
	for name, c := range map[string]struct {
		task Task
		// want is part of the difference, or empty for none.
		source, want string
	}{
		"the walk":           {Metropolis, walk, ""},
		"a uniform walk":     {Metropolis, strings.Replace(walk, "normal()", "(uniform() - 0.5)", 1), ""},
		"a stretched walk":   {Metropolis, strings.Replace(walk, "sqrt(delta)", "sqrt(delta * gamma)", 1), ""},
		"MALA as a walk":     {Metropolis, mala, "lean"},
		"pCN as a walk":      {Metropolis, example("pcn"), "lean"},
		"MALA":               {MALA, mala, ""},
		"the example":        {MALA, example("mala"), ""},
		"Euler's step size":  {MALA, malaWith("delta / 2", "delta", "(2 * delta)", "(4 * delta)", "sqrt(delta)", "sqrt(2 * delta)"), ""},
		"preconditioned":     {MALA, malaWith("delta / 2", "gamma * delta / 2", "miss**2", "miss**2 / gamma", "sqrt(delta)", "sqrt(delta * gamma)"), ""},
		"the walk as MALA":   {MALA, walk, "centred"},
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
		"it never moves":    {Metropolis, walkStart, Unclear},
		"it never rejects":  {Metropolis, strings.Replace(walkStart, "at(here.w)", "at(here.w + sqrt(delta) * normal())", 1), Wrong},
		"the walk":          {Metropolis, walk, Passed},
		"still as MALA":     {MALA, walkStart, Unclear},
		"the walk as MALA":  {MALA, malaStart, Unfinished},
		"the walk, no task": {Task{}, malaStart, Passed},
		"no q":              {MALA, strings.Replace(malaStart, "return start.w", "return start.w + delta / 2 * start.gradient", 1), Wrong},
		"MALA":              {MALA, mala, Passed},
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
