package guides

// priorShaped has the samplers whose steps are in proportion to the prior.
var priorShaped = []Guide{{
	Name: "pcn", Lesson: "prior", Dataset: "motorcycle", Rivals: "rwm mgrad",
	Idea:     `Shrink the curve a little towards 0, and add a little of a new draw from the prior. That keeps the prior exactly, so only the data can object.`,
	Proposal: `$$w' = β w + \sqrt{(1 - β^2) \, γ} η \qquad β = \frac{2}{2 + δ}$$`,
	Ratio:    `$$\log r = f(x') - f(x)$$`,
	Wins:     `It needs no gradient, and a finer grid does not slow it. It suits data that say little, so that the posterior is close to the prior.`,
	Fails:    `Once the data pin down the widest direction, every step must shrink to fit that one.`,
	origin:   `Neal, Regression and classification using Gaussian process priors (1998). The name is from Cotter, Roberts, Stuart and White (2013).`,
}, {
	Name: "pcnl", Lesson: "shrinkage", Dataset: "regression-0.1", Rivals: "pcn mgrad",
	Idea:     `Make pcn's proposal, with a push along the gradient of the log-likelihood. The push is stretched by the prior, as the noise is.`,
	Proposal: `$$w' = β w + (1 - β) \, γ \, e + \sqrt{(1 - β^2) \, γ} η \qquad β = \frac{2}{2 + δ}$$`,
	Ratio:    corrected + `$$h(x, x') = ∑ \frac{\big(w - β w' - (1 - β) \, γ \, e'/2\big) \, e'}{1 + β}$$`,
	Wins:     `It suits data that say little, on a grid of any size.`,
	Fails:    `Its shrinkage curve is a straight line. The more the data say, the further it falls behind mgrad, which costs the same.`,
	origin:   cotter,
}, {
	Name: "pmala", Lesson: "shrinkage", Dataset: "regression-0.1", Rivals: "pcnl mgrad",
	Idea:     `Take mala's step, but stretch both the push and the noise to the shape of the prior. Narrow directions then get short steps, and wide ones long steps.`,
	Proposal: langevin("δγ"),
	Ratio:    plainRatio,
	Wins:     `It mends mala's trouble with a smooth prior, and is about level with pcnl when $δ$ is small.`,
	Fails:    `Like pcnl, it slows as the data say more. It does not keep the prior exactly, so even directions that the data never see can cause a rejection.`,
	origin:   `Roberts and Stramer, Langevin diffusions and Metropolis–Hastings algorithms (2002).`,
}, {
	Name: "ellipt", Lesson: "prior", Dataset: "motorcycle", Rivals: "pcn mgrad",
	Idea: `Draw a new curve from the prior, and look along the ellipse through it and the present one. Narrow the search towards the present curve until a point fits the data well enough.`,
	Proposal: `$$w' = w \cos(\text{angle}) + \sqrt{γ} η \sin(\text{angle})$$

The angle is uniform on a range that starts as the whole turn. Each miss becomes a new end of that range, and $η$ stays the same.`,
	Ratio: `It has no ratio, and never rejects. It picks one uniform number, and takes the first point with

$$f(x') > f(x) + \log(\text{the uniform number})$$`,
	Wins:   `It has nothing to tune and needs no gradient, so it is a safe first try when the data say little.`,
	Fails:  `With sharp data only a tiny arc of the ellipse fits. It then takes many tries to make a very short step.`,
	origin: `Murray, Adams and MacKay, Elliptical slice sampling (2010).`,
}}
