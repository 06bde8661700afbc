package lessons

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
)

// All lists the lessons in order. No claim rests on seconds, so each is the same on every machine.
var All = []Lesson{reading, respectThePrior, shrinkage, peskun, choosingTheTarget, refining, learningTheta}

func figures(run *analysis.Analysis, sampler int) analysis.SamplerResult {
	return run.Samplers[sampler].Figures()
}

func between(v, low, high analysis.Number) bool { return v >= low && v <= high }

var reading = Lesson{
	Name: "reading", Title: "Reading a trace, an autocorrelation and an ESS",
	Question:   "Two samplers each make 5,000 draws from the same posterior. How many independent draws are those worth?",
	Choices:    []string{"5,000 each: a draw is a draw", "Fewer, and about the same for both", "Fewer, and one may have over ten times the other's"},
	Answer:     2,
	Experiment: []string{`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "burn_in": 5000, "pace": 2000}`},
	Plots:      []string{"component", "acf"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		fast, slow := figures(runs[0], 0), figures(runs[0], 1)
		lagTen := func(sampler int) analysis.Number {
			s := runs[0].Samplers[sampler]
			return analysis.Number(diag.Autocorrelation(s.Chains[0].Traces().F[s.BurnIn:])[10])
		}
		return []Claim{
			claim("Neither chain's 5,000 draws are worth even half that many.", max(fast.ESSMax, slow.ESSMax) < 2500, "the largest ESS is %s", max(fast.ESSMax, slow.ESSMax)),
			claim("After ten iterations mgrad has nearly forgotten f(x), and pcn has not.", lagTen(0) < 0.2 && lagTen(1) > 0.4, "autocorrelations %s and %s", lagTen(0), lagTen(1)),
			claim("mgrad's median ESS is over ten times pcn's.", fast.ESSMedian > 10*slow.ESSMedian, "%s against %s", fast.ESSMedian, slow.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	Next: "Run four chains of each, then open Diagnostics and compare their rank plots.", NextLink: "/?dataset=regression-1&sampler=mgrad&sampler=pcn&chains=4",
}

var respectThePrior = Lesson{
	Name: "prior", Title: "Why a sampler must respect the prior",
	Question:   "mala follows the gradient of the whole posterior. pcn uses no gradient at all. Which mixes better under a smooth prior?",
	Choices:    []string{"mala: gradients always help", "pcn", "They are about level"},
	Answer:     1,
	Experiment: []string{`{"dataset": "regression-1", "samplers": [{"name": "mala"}, {"name": "pcn"}], "chains": 2, "burn_in": 5000, "pace": 2000}`},
	Plots:      []string{"trace", "shrinkage"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		mala, pcn, smallest := figures(runs[0], 0), figures(runs[0], 1), analysis.Number(slices.Min(runs[0].Model.Gamma))
		return []Claim{
			claim("mala's δ is tuned down to the order of the smallest eigenvalue.", between(mala.Delta/smallest, 0.1, 10), "δ = %s, and the smallest γ is %s", mala.Delta, smallest),
			claim("mala's chains end nowhere near each other.", mala.RhatMax > 2, "R-hat is %s", mala.RhatMax),
			claim("pcn's median ESS is over five times mala's.", pcn.ESSMedian > 5*mala.ESSMedian, "%s against %s", pcn.ESSMedian, mala.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	Next: "In the playground, push the prior's correlation towards 1 and watch mala's round proposal stop fitting.", NextLink: "/playground?left=mala&right=pcn&correlation=0.98",
}

var shrinkage = Lesson{
	Name: "shrinkage", Title: "Shrinkage: why mgrad's lead grows as the noise falls",
	Question: "The noise variance falls from 1 to 0.01, so the data say much more. What happens to mgrad's lead over pcnl?",
	Choices:  []string{"It grows", "It stays the same", "It shrinks: an easier problem suits both"},
	Experiment: []string{
		`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "pcnl"}], "chains": 4, "pace": 4000}`,
		`{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "pcnl"}], "chains": 4, "pace": 9000}`,
	},
	Plots: []string{"shrinkage"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		noisy, sharp := figures(runs[0], 0), figures(runs[1], 0)
		before, after := noisy.ESSMedian/figures(runs[0], 1).ESSMedian, sharp.ESSMedian/figures(runs[1], 1).ESSMedian
		fall := figures(runs[0], 1).Delta / figures(runs[1], 1).Delta
		return []Claim{
			claim("mgrad's δ settles near the noise variance, at both levels.", between(noisy.Delta, 0.7, 1.8) && between(sharp.Delta, 0.007, 0.018), "%s and %s", noisy.Delta, sharp.Delta),
			claim("Its median ESS changes by under 30%.", between(sharp.ESSMedian/noisy.ESSMedian, 0.7, 1.3), "%s, then %s", noisy.ESSMedian, sharp.ESSMedian),
			claim("pcnl's δ falls about a hundredfold, in every direction alike.", between(fall, 50, 200), "by a factor of %s", fall),
			claim("So mgrad's lead in median ESS grows.", after > before, "from %s times to %s times", before, after).
				onESSOf(slices.Concat(runs[0].Samplers, runs[1].Samplers)...),
		}
	},
	Next:     "Turn mgrad into pcnl by degrees, with precond at p = 0.25, 0.5 and 0.75.",
	NextLink: "/?sampler=mgrad&sampler=pcnl&sampler=precond&p.precond=0.25&sampler=precond~2&p.precond~2=0.5&sampler=precond~3&p.precond~3=0.75",
}

var peskun = Lesson{
	Name: "peskun", Title: "Marginal against auxiliary: Peskun's order",
	Question:   "At the same δ, mgrad, agrad-u and agrad-z propose from exactly the same distribution. Do they accept equally often?",
	Choices:    []string{"Yes: same proposal, same acceptance", "No: mgrad accepts most", "No: the auxiliary samplers accept more"},
	Answer:     1,
	Experiment: []string{`{"dataset": "heart", "samplers": [{"name": "mgrad", "delta": 3}, {"name": "agrad-u", "delta": 3}, {"name": "agrad-z", "delta": 3}], "burn_in": 1000, "pace": 1200}`},
	Plots:      []string{"acceptance", "acf"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		m, u, z := figures(runs[0], 0), figures(runs[0], 1), figures(runs[0], 2)
		return []Claim{
			claim("mgrad accepts more often than either auxiliary sampler.", m.Acceptance > max(u.Acceptance, z.Acceptance), "%s, against %s and %s", m.Acceptance, u.Acceptance, z.Acceptance),
			claim("And it has the largest median ESS.", m.ESSMedian > max(u.ESSMedian, z.ESSMedian), "%s, against %s and %s", m.ESSMedian, u.ESSMedian, z.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	Next: "In the playground, compare the ellipse given the auxiliary point with the marginal one.", NextLink: "/playground?left=agrad-u&right=mgrad",
}

var choosingTheTarget = Lesson{
	Name: "target", Title: "Choosing the δ-target",
	Question:   "A smaller δ is accepted more often. Which acceptance rate gives mgrad the most effective draws?",
	Choices:    []string{"As high as possible", "Around a half, or a little more", "As low as possible: the steps are largest"},
	Answer:     1,
	Experiment: []string{`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}], "chains": 4, "burn_in": 3000, "pace": 2500}`}, Sweeps: true,
	Claims: func(runs []*analysis.Analysis) (claims []Claim) {
		for _, curve := range analysis.Sweep(runs, analysis.Measures[0]) {
			best, ends := curve.Best(), max(curve.Points[0].ESS, curve.Points[len(curve.Points)-1].ESS)
			claims = append(claims,
				claim(curve.Label+" does best at a target from 0.3 to 0.7.", between(analysis.Number(best.Target), 0.3, 0.7), "its ESS peaks at %s", analysis.Number(best.Target)),
				claim("Targets of 0.1 and 0.9 both cost it at least a quarter of that.", ends < 0.75*best.ESS, "at most %s, against %s", ends, best.ESS))
		}
		return claims
	},
	Next: "Sweep pcn, which has no gradient, on a classification problem. Is its best rate the same?", NextLink: "/sweep?dataset=ripley&sampler=pcn&sampler=mgrad",
}

var refining = Lesson{
	Name: "grid", Title: "Refining the grid",
	Question:   "The same points are counted on a grid with four times as many cells, so x has 4,096 components instead of 1,024. What happens to mgrad's ESS?",
	Choices:    []string{"It falls about fourfold", "It falls a little with every doubling", "It stays about the same"},
	Answer:     2,
	Experiment: []string{`{"dataset": "cox-32", "samplers": [{"name": "mgrad"}], "pace": 1500}`, `{"dataset": "cox-64", "samplers": [{"name": "mgrad"}]}`},
	Plots:      []string{"fit"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		coarse, fine := figures(runs[0], 0), figures(runs[1], 0)
		return []Claim{
			claim("δ grows about fourfold on the finer grid.", between(fine.Delta/coarse.Delta, 3, 5.5), "from %s to %s", coarse.Delta, fine.Delta),
			claim("The median ESS changes by under 25%.", between(fine.ESSMedian/coarse.ESSMedian, 0.75, 1.25), "%s, then %s", coarse.ESSMedian, fine.ESSMedian).
				onESSOf(runs[0].Samplers[0], runs[1].Samplers[0]),
		}
	},
	Next: "Race mgrad against the two manifold samplers on the coarse grid.", NextLink: "/?dataset=cox-32&sampler=mgrad&sampler=mmala&sampler=rmhmc",
}

var learningTheta = Lesson{
	Name: "theta", Title: "Learning θ: joint against Gibbs",
	Question:   "Both samplers move x with agrad-z. One then updates θ given x; the other moves θ and x together. Does it matter?",
	Choices:    []string{"No: x mixes equally well in both", "Yes: Gibbs is better, as its θ step is simpler", "Yes: the joint move is much better"},
	Answer:     2,
	Experiment: []string{`{"dataset": "motorcycle", "samplers": [{"name": "agrad-z-joint"}, {"name": "agrad-z-gibbs"}], "burn_in": 2000, "draws": 8000, "pace": 2500}`},
	Plots:      []string{"lengthscale", "theta-scatter"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		joint, gibbs := runs[0].Samplers[0], runs[0].Samplers[1]
		ours, theirs := joint.Theta(), gibbs.Theta()
		ourKappa, theirKappa := joint.Figures().Statistics["kappa"], gibbs.Figures().Statistics["kappa"]
		return []Claim{
			claim("The joint scheme's step in θ has over three times the variance.", ourKappa > 3*theirKappa, "κ = %s against %s", ourKappa, theirKappa),
			claim("Its ESS is over three times as large, in both elements of θ.", ours[0].ESS > 3*theirs[0].ESS && ours[1].ESS > 3*theirs[1].ESS,
				"%s and %s, against %s and %s", ours[0].ESS, ours[1].ESS, theirs[0].ESS, theirs[1].ESS).onESSOf(joint, gibbs),
		}
	},
	Next:     "Give all four schemes three classes of handwritten digits. None converges in so short a run, so there is no winner: watch whose f(x) climbs first.",
	NextLink: "/?dataset=mnist-small&sampler=agrad-z-joint&sampler=agrad-z-gibbs&sampler=pcnl-gibbs&sampler=ellipt-gibbs&burn_in=500&draws=1000",
}
