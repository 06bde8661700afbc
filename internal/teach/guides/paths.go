package guides

// paths has the Hamiltonian samplers.
var paths = []Guide{{
	Name: "rmhmc", Lesson: "paths", Dataset: "heart", Rivals: "mmala nuts",
	Idea: `Flick a ball across the posterior's bowl, and propose where it is after 1 to 30 leaps. The ball's mass is mmala's guess at the posterior's shape.`,
	Proposal: `Start with the momentum $s = \sqrt{M} η$, where $M = λ + 1/γ$. A leap has three parts, with a new gradient before the last:

$$s ← s + \frac{δ}{2} \left(e - \frac{w}{γ}\right) \qquad w ← w + \frac{δ s}{M} \qquad s ← s + \frac{δ}{2} \left(e - \frac{w}{γ}\right)$$`,
	Ratio:  `$$\log r = \log π(x') - \log π(x) + ∑ \frac{s^2 - s'^2}{2M}$$`,
	Wins:   `A long path goes far in one iteration, so each draw is worth much.`,
	Fails:  `The path's length is picked blindly, so many leaps are wasted. For the same products it is usually behind mgrad or nuts.`,
	origin: girolami,
}, {
	Name: "nuts", Lesson: "paths", Dataset: "ripley", Rivals: "mgrad split-hmc",
	Idea: `Flick a ball across the posterior's bowl, and double its path, forwards or backwards, until it turns back on itself. Then pick one point of that path.`,
	Proposal: `Start with the momentum $s = \sqrt{M} η$. The masses $M$ are learnt during burn-in. A leap has three parts, with a new gradient before the last:

$$s ← s + \frac{δ}{2} \left(e - \frac{w}{γ}\right) \qquad w ← w + \frac{δ s}{M} \qquad s ← s + \frac{δ}{2} \left(e - \frac{w}{γ}\right)$$`,
	Ratio: `There is no single proposal to accept. Each point of the path is picked by its weight, with a preference for the newer half:

$$\text{weight} = π(x) \exp\left(-∑ \frac{s^2}{2M}\right)$$`,
	Wins:  `It finds its own path length, and copes with uneven curvature. It beats mgrad on classifications such as ripley.`,
	Fails: `A draw often costs 15 gradients or more. Where one step of mgrad already has the right shape, as on a regression, that is wasted.`,
}, {
	Name: "split-hmc", Lesson: "paths", Dataset: "ripley", Rivals: "mgrad nuts",
	Idea: `Fit a Gaussian at the posterior's mode, in whose bowl a ball's path is known exactly. Follow that for about a quarter turn, and take leaps only to correct for the difference.`,
	Proposal: `Start with the momentum $s = η$. A leap is a kick, a turn through about the angle $δ$, and another kick:

$$\text{kick:} \quad s ← s + \tan(δ/2) \, \big(∇ \log π + b\big)$$

$$\text{turn:} \quad (b, s) ← (b \cos δ + s \sin δ, \; s \cos δ - b \sin δ)$$

The gradient is along $b$. If the posterior is that Gaussian, the kicks are 0.`,
	Ratio: `$$\log r = \log π(x') - \log π(x) + ∑ \frac{s^2 - s'^2}{2}$$`,
	Wins:  `It knows the curvature at each place, so a few leaps give a nearly independent draw. On the built-in data sets it is the one to beat.`,
	Fails: `It must find the mode first. If the posterior is far from any Gaussian, as with classes that are fully apart, it needs many leaps, and nuts can beat it.`,
}}
