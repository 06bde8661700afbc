package guides

// learning has the samplers that move θ too.
var learning = []Guide{{
	Name: "agrad-z-joint", Lesson: "theta", Dataset: "motorcycle", Rivals: "agrad-z-gibbs site-joint",
	Idea: `Hold agrad-z's auxiliary variable fixed, and propose new hyperparameters with a new curve to suit them. The two are accepted or rejected together.`,
	Proposal: `After one step of [agrad-z](/samplers/agrad-z), draw $z$ afresh, and

$$θ' = θ + \sqrt{κ} η$$

Then draw $x'$ as agrad-z would, from that $z$, under the prior that $θ'$ gives.`,
	Ratio: `$$r = \text{the ratio of agrad-z} × \frac{Z(θ') \; \text{prior}(θ')}{Z(θ) \; \text{prior}(θ)}$$

Here $Z(θ)$ is the normal density of $z$, with mean 0 and the covariance $C + δI/2$.`,
	Wins:   `The curve no longer pins $θ$ down, so its ESS in $θ$ is many times that of a Gibbs scheme.`,
	Fails:  `Each iteration needs new factorisations, which limits it to 2,000 rows. And $z$ still holds $θ$ back more than the data do: site-joint goes further.`,
	origin: thePaper,
}, {
	Name: "agrad-z-gibbs", Lesson: "theta", Dataset: "motorcycle", Rivals: "agrad-z-joint",
	Idea:     `Take one step of agrad-z with the hyperparameters fixed. Then take a random walk step in the hyperparameters, with the curve fixed.`,
	Proposal: gibbsProposal("agrad-z"),
	Ratio:    gibbsRatio,
	Wins:     `Of the Gibbs schemes it moves the curve best, and an iteration is cheaper than that of a joint move.`,
	Fails:    gibbsFails,
	origin:   thePaper,
}, {
	Name: "pcnl-gibbs", Lesson: "theta", Dataset: "motorcycle", Rivals: "agrad-z-joint",
	Idea:     `Take one step of pcnl with the hyperparameters fixed. Then take a random walk step in the hyperparameters, with the curve fixed.`,
	Proposal: gibbsProposal("pcnl"),
	Ratio:    gibbsRatio,
	Wins:     `It is simple, and an iteration is cheaper than that of a joint move. The paper runs it for comparison.`,
	Fails:    gibbsFails,
	origin:   thePaper,
}, {
	Name: "ellipt-gibbs", Lesson: "theta", Dataset: "motorcycle", Rivals: "agrad-z-joint",
	Idea:     `Take one step of ellipt with the hyperparameters fixed. Then take a random walk step in the hyperparameters, with the curve fixed.`,
	Proposal: gibbsProposal("ellipt"),
	Ratio:    gibbsRatio,
	Wins:     `It needs no gradient, and has no step size for the curve. The paper runs it for comparison.`,
	Fails:    gibbsFails,
	origin:   thePaper,
}, {
	Name: "site-joint", Lesson: "theta", Dataset: "motorcycle", Rivals: "agrad-z-joint",
	Idea: `Stand a Gaussian site in for each row's likelihood, so that the hyperparameters can be judged over all curves at once. Then correct for what the sites get wrong.`,
	Proposal: `The curve is made from $θ$ and some fixed normal noise, as a draw from the posterior that the sites give. First, three steps like those of [split-hmc](/samplers/split-hmc) move that noise.
Then $θ'$ comes from a move that keeps

$$Z(θ) \; \text{prior}(θ)$$

Here $Z(θ)$ is how probable the sites are as measurements. The same noise with $θ'$ makes $x'$.`,
	Ratio: `$$\log r = R(x') - R(x)$$

On a regression the sites are exact, and $R$ is 0.`,
	Wins:  `It gets far more ESS in $θ$ for each factorisation than agrad-z-joint does. It can also learn a lengthscale for each input, and the noise variance.`,
	Fails: `Its factorisations limit it to 2,000 rows. Where the likelihood is nothing like a Gaussian, the correction rejects more of its moves.`,
}}

const (
	gibbsRatio = `$$r = \frac{\text{prior}(x \mid θ') \; \text{prior}(θ')}{\text{prior}(x \mid θ) \; \text{prior}(θ)}$$` + "\n\nThe data are not in it at all."
	gibbsFails = `A whole curve fits only a narrow range of $θ$, so $θ$ crawls. The more latent values there are, the worse that gets.`
)

func gibbsProposal(step string) string {
	return "After one step of [" + step + "](/samplers/" + step + "):\n\n" + `$$θ' = θ + \sqrt{κ} η$$`
}
