package claims

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/teach/demos"
)

var latentModel = Checks{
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
}
