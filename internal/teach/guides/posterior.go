package guides

// posteriorShaped has the samplers whose steps level off where the data decide.
var posteriorShaped = []Guide{{
	Name: "mgrad", Lesson: "shrinkage", Dataset: "regression-0.1", Rivals: "pcnl ellipt",
	Idea:     `Propose as if the data were a regression with the noise variance $δ$, and push along the gradient. Narrow directions are redrawn from the prior, while wide ones get a step of about $δ$ in variance.`,
	Proposal: `$$w' = a \left(\frac{2w}{δ} + e\right) + \sqrt{m} η \qquad a = \frac{γδ}{δ + 2γ} \qquad m = \frac{δ (δ + 4γ) \, γ}{(δ + 2γ)^2}$$`,
	Ratio:    corrected + `$$h(x, x') = ∑ \left(w - a \left(\frac{2w'}{δ} + \frac{e'}{2}\right)\right) \frac{a}{m} \, e'$$`,
	Wins:     `It is at its best when the likelihood's curvature is about the same at every place, however sharp the data or fine the grid. On a regression it beats nuts for the same products.`,
	Fails:    `It has one $δ$ for all places. Where some are pinned down and others loose, as with counts of very different sizes, split-hmc and nuts do far better.`,
	origin:   thePaper,
}, {
	Name: "agrad-u", Lesson: "peskun", Dataset: "heart", Rivals: "mgrad agrad-z",
	Idea:     `Make a noisy copy of the curve, and treat it as a measurement. Propose a draw from the posterior of that regression, with a push along the gradient.`,
	Proposal: `$$u = w + \sqrt{δ/2} η \qquad w' = a \left(\frac{2u}{δ} + e\right) + \sqrt{a} η \qquad a = \frac{γδ}{δ + 2γ}$$`,
	Ratio:    corrected + `$$h(x, x') = ∑ \left(w - a \left(\frac{2u}{δ} + \frac{e'}{2}\right)\right) e'$$`,
	Wins:     `It has mgrad's shrinkage curve, so it is far ahead of pcn and pcnl whenever the data say much.`,
	Fails:    `The helper adds noise to its ratio. At the same $δ$ it never accepts more often than mgrad, which costs the same.`,
	origin:   thePaper,
}, {
	Name: "agrad-z", Lesson: "theta", Dataset: "heart", Rivals: "mgrad agrad-u",
	Idea: `Take a noisy gradient step, and treat where it lands as a measurement. Propose a draw from the posterior of that regression.`,
	Proposal: `$$z = x + \frac{δ}{2} ∇ f(x) + \sqrt{δ/2} η$$

$$w' = \frac{2a}{δ} × \text{the amount of this direction in } z + \sqrt{a} η \qquad a = \frac{γδ}{δ + 2γ}$$`,
	Ratio: `$$\log r = f(x') - f(x) + h(z, x') - h(z, x)$$

$$h(z, x) = ∑ \left(z - x - \frac{δ}{4} ∇ f(x)\right) ∇ f(x)$$

This sum is over the components.`,
	Wins:   `The prior is nowhere in its ratio. That is what lets agrad-z-joint change the prior in the middle of a step.`,
	Fails:  `With fixed hyperparameters it is behind mgrad, and usually behind agrad-u too.`,
	origin: thePaper,
}, {
	Name: "mmala", Lesson: "directions", Dataset: "heart", Rivals: "pmala mgrad",
	Idea:     `Take mala's step, stretched to a guess at the posterior's shape. The guess gives the likelihood one fixed curvature $λ$ at every place.`,
	Proposal: langevin(`\frac{δγ}{1 + λγ}`),
	Ratio:    plainRatio,
	Wins:     `When $λ$ is about right its curve has the right bend, and it comes close to mgrad.`,
	Fails:    `Tuning moves its curve up and down, but cannot move the bend. And it does not keep the prior exactly, so a finer grid slows it.`,
	origin:   girolami,
}, {
	Name: "precond", Lesson: "shrinkage", Dataset: "regression-0.1", Rivals: "mgrad pcnl",
	Idea: `Run mgrad with a step size that grows with the eigenvalue, as its power $p$. At $p = 0$ that is mgrad, and at $p = 1$ it is pcnl.`,
	Proposal: `It is that of [mgrad](/samplers/mgrad), with $δγ^p$ in the place of $δ$ throughout:

$$w' = a \left(\frac{2w}{δγ^p} + e\right) + \sqrt{m} η$$`,
	Ratio:  corrected + `$$h(x, x') = ∑ \left(w - a \left(\frac{2w'}{δγ^p} + \frac{e'}{2}\right)\right) \frac{a}{m} \, e'$$`,
	Wins:   `On a classification, where the posterior does not level off as sharply, a $p$ up to a half can match mgrad.`,
	Fails:  `On a regression the best $p$ is 0, and the sharper the data, the more any other costs.`,
	origin: derived,
}, {
	Name: "curve", Lesson: "directions", Dataset: "motorcycle", Rivals: "mgrad",
	Idea:     `Choose any variance $v$ for each direction, up to its eigenvalue. Keep just enough of the present value to leave the prior unchanged, and push along the gradient.`,
	Proposal: `$$w' = F w + \frac{v \, e}{1 + F} + \sqrt{v} η \qquad F = \sqrt{1 - v/γ}$$`,
	Ratio:    corrected + `$$h(x, x') = ∑ \left(w - F w' - \frac{v \, e'}{2 (1 + F)}\right) \frac{e'}{1 + F}$$`,
	Wins:     `It is as good as the curve that you draw. One that follows the posterior's variance is level with mgrad: try it in [the challenge](/challenge).`,
	Fails:    `One stretch that is too high has every proposal rejected, and one that is too low is left behind. No curve helps where the curvature differs from place to place.`,
}, {
	Name: "mgrad2", Lesson: "peskun", Dataset: "ripley", Rivals: "mgrad",
	Idea: `Run mgrad with the likelihood's Hessian as well as its gradient. The proposal then follows the curvature at each place, and changes as the chain moves.`,
	Proposal: `For the whole curve at once, $x'$ is normal, with

$$\text{mean} = A \left(\frac{2x}{δ} + ∇ f(x) - H x\right) \qquad \text{covariance} = \frac{2}{δ} A^2 + A$$

$$A = \left(\frac{2}{δ} I + C^{-1} - H\right)^{-1}$$`,
	Ratio:  plainRatio,
	Wins:   `On a regression it accepts every proposal, and its draws are as good as independent.`,
	Fails:  `Each iteration needs a new factorisation. On a classification that costs far more than it gains, and large models are refused.`,
	origin: derived,
}, {
	Name: "agrad-u2", Lesson: "peskun", Dataset: "ripley", Rivals: "mgrad2 agrad-u",
	Idea: `Run agrad-u with the likelihood's Hessian as well as its gradient. The proposal then follows the curvature at each place, and changes as the chain moves.`,
	Proposal: `For the whole curve at once, $u = x + \sqrt{δ/2} η$. Then $x'$ is normal, with the covariance $A$ and

$$\text{mean} = A \left(\frac{2u}{δ} + ∇ f(x) - H x\right) \qquad A = \left(\frac{2}{δ} I + C^{-1} - H\right)^{-1}$$`,
	Ratio: `$$r = \frac{π(x')}{π(x)} × \frac{q(u \mid x') \, q(x \mid u, x')}{q(u \mid x) \, q(x' \mid u, x)}$$

Each $q$ is the normal density of one half of the proposal.`,
	Wins:   `On a regression it accepts every proposal, and its draws are as good as independent.`,
	Fails:  `Each iteration needs a new factorisation. On a classification that costs far more than it gains, and large models are refused.`,
	origin: derived,
}}
