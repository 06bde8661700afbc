package lessons

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/teach/demos"
)

var latentModel = Lesson{
	Name: "model", Title: "Learning a curve from a few points",
	Needs:   "Bayes' rule, and the mean and variance of a normal distribution.",
	Teaches: "What a latent Gaussian model is, and why its posterior calls for a sampler.",
	Before: []Part{{
		Heading: "An unknown curve",
		Text: `You want to know the temperature all along a road, but can measure it at only a few places. Mark $n$ places on the road,
and call the temperature at place number $i$ a **latent value** $x_i$. Latent means hidden. The whole list is $x$, and drawn from left to right it is a curve.

Bayes' rule needs a prior for $x$. Give each $x_i$ a normal distribution with mean 0 and the **prior variance** $σ_x^2$. Then tie neighbours together, with a
correlation that fades over a distance $ℓ$, the **lengthscale**:

$$\text{correlation} = \exp\left(-\frac{\text{distance}^2}{2ℓ^2}\right)$$

The **covariance matrix** $C$ is the table that holds all this: for each pair of places, their correlation times $σ_x^2$. The best way to see such a prior is to pick a curve from it at random.
That is a **draw**. Move the lengthscale, and watch four draws go from rough to smooth.`,
		Demo: demos.PriorDraws,
	}, {
		Heading: "Add the data",
		Text: `A measurement $y_i$ is the latent value plus a normal error, whose variance is the **noise variance** $σ^2$. A model like this is a **regression**.
A curve that passes near the measurements has a high likelihood. We call the logarithm of that the **log-likelihood** $f(x)$, and the posterior $π(x)$.
Bayes' rule says that, but for a constant,

$$π(x) ∝ \text{prior}(x) × \exp f(x)$$

A Gaussian prior on hidden values, with any likelihood, is a **latent Gaussian model**. Add the measurements one by one. The curves that miss them drop out.`,
		Demo: demos.Posterior,
	}},
	Question: "Keep the places and the noise, but double every measurement. What happens to the width of the grey band?",
	Choices:  []string{"It doubles", "It grows, but only near the measurements", "It stays exactly as it was"},
	Answer:   2,
	Replies: []string{
		"The middle of the band does move twice as far from 0. But its width is how unsure you are, and the measurements are no less precise than before.",
		"Larger values are more of a surprise under the prior, so it feels as if they should leave more doubt. But the model has been told the noise variance, and no surprise makes it question that.",
		"In a regression, how much you learn depends on where you measure and how precisely, and not on what you find.",
	},
	Worked: func(seed int64) []Claim {
		p := demos.Sparse(seed)
		mean, sd := p.Posterior()
		floats.Scale(2, p.Y)
		doubledMean, doubledSD := p.Posterior()
		growth := floats.Norm(doubledMean, 2) / floats.Norm(mean, 2)
		return []Claim{
			claim("The posterior mean doubles.", math.Abs(growth-2) < 1e-9, "it grows by a factor of %s", growth),
			claim("The standard deviation is the same at every place.", floats.EqualApprox(sd, doubledSD, 1e-12), "at its largest it is %s, then %s", slices.Max(sd), slices.Max(doubledSD)),
		}
	},
	After: []Part{{
		Text: `Take one latent value and one measurement. The posterior is normal, and its variance has no $y$ in it:

$$\text{variance} = \frac{σ_x^2 \, σ^2}{σ_x^2 + σ^2} \qquad \text{mean} = \frac{σ_x^2}{σ_x^2 + σ^2} \, y$$

The same holds for a whole curve. Turn the data upside down if you like.`,
		Demo: demos.ScaledData,
	}, {
		Heading: "Why we need more than a formula",
		Text: `A regression is the lucky case. Suppose that each $y_i$ is a yes or a no, and a high $x_i$ makes a yes more likely. That is **classification**.
Or suppose that each is a count. We can still compute the prior times the likelihood for any one curve, but there is no formula for the posterior's mean or its band.

Draws would do instead. With a few thousand curves from the posterior, their average is its mean, and their spread is its band. A method that makes such draws
is a **sampler**. The rest of this course is about how samplers work, and how to tell a good one. We often try them on regressions, where we know the right answer.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `One latent value has the prior variance 1. It is measured once as $y = 2$, with the noise variance 0.25. Find its posterior mean and variance.`,
		Answer: `The data get the weight $1/(1 + 0.25) = 0.8$, so the mean is $0.8 × 2$ = **1.6**. The variance is $1 × 0.25/1.25$ = **0.2**. The next lessons use this posterior.`,
	}, {
		Task:   `The lengthscale is 2. How far apart are two places whose latent values have the correlation 0.5?`,
		Answer: `Take the logarithm of both sides: $\text{distance}^2/(2 × 2^2) = \log 2$. So the distance is $\sqrt{8 \log 2}$ = **2.35**, a little more than one lengthscale.`,
	}},
	Next: "On the stage, move the noise and the lengthscale, and watch the fit to some real data.", NextLink: "/?stage&sampler=mgrad",
}
