package race_test

import (
	"context"
	"fmt"

	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
)

// A race from its spec to its verdict. The verdict goes by a count of work, which is the same on every machine.
func Example() {
	ctx := context.Background()
	spec := plan.Spec{Dataset: "motorcycle", Samplers: []plan.SamplerSpec{{Name: "pcn"}, {Name: "mgrad"}}}
	draft, err := plan.Check(spec, nil)
	if err != nil {
		panic(err)
	}
	p, err := race.Builder{}.Plan(ctx, draft)
	if err != nil {
		panic(err)
	}

	r := race.New(p, draws.InMemory(), race.Options{})
	if err := r.Run(ctx); err != nil {
		panic(err)
	}

	judgement := r.Analysis.Judge(judge.Products)
	fmt.Println("the winner is", judgement.Winner)
	// Output: the winner is mgrad
}
