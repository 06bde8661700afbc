package guides

// plain has the samplers that take no shape from the prior.
var plain = []Guide{{
	Name: "rwm", Lesson: "step", Dataset: "motorcycle", Rivals: "pcn mgrad",
	Idea:     `Guess a point nearby, with the same noise in every direction. Go there if it is more probable, and sometimes if it is less.`,
	Proposal: `$$w' = w + \sqrt{δ} η$$`,
	Ratio:    `$$\log r = f(x') - f(x) + ∑ \frac{w^2 - w'^2}{2γ}$$`,
	Wins:     `It needs no gradient, and is the easiest to get right. With a handful of latent values that are not strongly tied, it is enough.`,
	Fails:    `Its one step must fit the narrowest direction. On a smooth curve or a fine grid it hardly leaves its start.`,
}, {
	Name: "mala", Lesson: "prior", Dataset: "motorcycle", Rivals: "pcn mgrad",
	Idea:     `Move a little up the gradient of the posterior, then add noise. The noise is the same in every direction.`,
	Proposal: langevin("δ"),
	Ratio:    plainRatio,
	Wins:     `It does well when the posterior is about as wide in every direction. On a very coarse grid it is level with mgrad.`,
	Fails:    `A smooth prior has directions of almost no variance, and $δ$ must be as small as those. Then it crawls along all the others.`,
	origin:   `Roberts and Tweedie, Exponential convergence of Langevin distributions and their discrete approximations (1996).`,
}, {
	Name: "amala", Lesson: "peskun", Dataset: "motorcycle", Rivals: "mala agrad-u",
	Idea:     `Make mala's proposal in two halves, with an auxiliary variable between them. Accept or reject as if that variable were known.`,
	Proposal: `$$u = w + \sqrt{δ/2} η \qquad w' = u + \frac{δ}{2} \left(e - \frac{w}{γ}\right) + \sqrt{δ/2} η$$`,
	Ratio: `$$r = \frac{π(x')}{π(x)} × \frac{q(u \mid x') \, q(x \mid u, x')}{q(u \mid x) \, q(x' \mid u, x)}$$

Each $q$ is the normal density of one half of the proposal.`,
	Wins:   `It never beats mala at the same $δ$. It is here to show that mala is itself a marginal sampler.`,
	Fails:  `It fails where mala does: on any smooth prior.`,
	origin: derived,
}, {
	Name: "cnl", Lesson: "directions", Dataset: "regression-0.1", Rivals: "mgrad pcnl",
	Idea:     `Take a Langevin step whose pull towards 0 is worked out halfway along, so that the prior is kept exactly. Its noise starts out the same in every direction.`,
	Proposal: `$$w' = \frac{(2γ - δ) \, w + 2δγ \, e + \sqrt{8δ} γ \, η}{2γ + δ}$$`,
	Ratio:    corrected + `$$h(x, x') = ∑ \left(\frac{w - w'}{2} + \frac{δ (w + w')}{4γ} - \frac{δ e'}{4}\right) e'$$`,
	Wins:     `In the wide directions its steps level off, as those of mgrad do. So its ESS for a mean can come close to that of mgrad.`,
	Fails:    `Where $γ$ is far below $δ$ it only flips the sign of $w$. The mean there looks perfect, while the size of $w$ hardly changes.`,
	origin:   cotter,
}}
