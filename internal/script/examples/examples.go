// Package examples holds the scripts that a user can start from.
package examples

import (
	"embed"
	"slices"
)

// Example is a script, with what a page says of it.
type Example struct {
	// Name is its file's, without ".py". No two examples share one.
	Name, Title, Source string
	// Hint says what to try with it. That of a broken one says where to look, and not what is wrong.
	Hint string
}

//go:embed samplers/*.py broken/*.py
var samplerFiles embed.FS

func fromFile(folder, name, title, hint string) Example {
	source, err := samplerFiles.ReadFile(folder + "/" + name + ".py")
	if err != nil {
		panic(err)
	}
	return Example{Name: name, Title: title, Source: string(source), Hint: hint}
}

// Samplers are right, and go from the simplest on.
var Samplers = []Example{
	fromFile("samplers", "random_walk", "Random walk", "Add a drift along here.gradient, and see what the check says of the ratio."),
	fromFile("samplers", "mala", "MALA", "Scale the drift and the noise by gamma, and bring log_q into line."),
	fromFile("samplers", "pcn", "pCN", "Race it on a large data set, where the random walk stalls."),
	fromFile("samplers", "barker", "Barker", "Set TARGET far from 0.574, here and in MALA, and see which suffers more."),
	fromFile("samplers", "hmc", "HMC", "Change LEAPS, and see whether longer paths repay their cost."),
	fromFile("samplers", "elliptical_slice", "Elliptical slice", "Race it against pCN, which moves on the same ellipse."),
	fromFile("samplers", "mgrad", "mgrad", "Race it against the built-in mgrad, which is the same algorithm."),
}

// Broken are samplers to mend, from the easiest on. Each has one mistake, which the check finds.
var Broken = []Example{
	fromFile("broken", "runaway_walk", "A walk that runs away", "Suppose that the proposal is better than the current point. What should happen then, and what does?"),
	fromFile("broken", "carefree_walk", "A walk that never says no", "Look at its acceptance rate. What does gradlab do with the second value that step returns?"),
	fromFile("broken", "short_mala", "MALA in two lines", "Is it as easy to propose the way back as the way there?"),
	fromFile("broken", "hasty_mala", "MALA, copied in haste", "Write the Metropolis–Hastings ratio on paper, and read the script against it word by word."),
	fromFile("broken", "nearly_mala", "Very nearly MALA", "Which distribution does step draw from, and which one does log_q describe?"),
	fromFile("broken", "timid_pcn", "pCN that keeps close to home", "With no data at all, how often should pCN accept? How often would this?"),
	fromFile("broken", "short_barker", "Barker in a few lines", "Take one coordinate and one jump. How likely is that move, and how likely is the one that undoes it?"),
	fromFile("broken", "clever_walk", "A walk that strides out on slopes", "Picture a step from a steep place to a flat one, and then the same step backwards."),
	fromFile("broken", "tidy_hmc", "HMC with a tidy loop", "Turn the momentum round at the end of a path, and follow the script again. Do you come back to the start?"),
}

// Sampler returns the one of that name, whether right or broken.
func Sampler(name string) (Example, bool) {
	all := slices.Concat(Samplers, Broken)
	if i := slices.IndexFunc(all, func(e Example) bool { return e.Name == name }); i >= 0 {
		return all[i], true
	}
	return Example{}, false
}
