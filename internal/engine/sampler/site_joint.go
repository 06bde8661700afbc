package sampler

import (
	"slices"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// siteJoint approximates the likelihood by Gaussian sites, under which x can be integrated out, and corrects for the
// difference R(x) = f − log N(b/W | x, 1/W). With siteGaussian's m, Σ and Z, and for any sites, even ones that change
// with θ, the posterior is
//
//	p(θ) Z(θ) N(x | m, Σ) exp R(x)
//
// An iteration moves each field's θ, and its x along with it, and then x alone. A Gaussian likelihood is its own
// sites, so there R is constant, and the noise may join θ.
var siteJoint = Definition{
	Name: "site-joint", Target: 0.8, MovesTheta: true, Refuse: cannotLearn, Memory: siteMemory,
	Settings: []Setting{latentSteps, LikelihoodParameters}, Statistics: []Statistic{kappa, Divergences},
	Tuning: Tuning{BurnIn: 1000, StartDelta: 0.5, MostDelta: quarterTurn, DeltaPower: unitless},
	Description: Description{
		Group: groupBeyond, Idea: ideaLearning,
		Summary: "Learns θ as if x were integrated out, with a Gaussian standing in for each row's likelihood, and corrects for the difference.",
		Cost:    "two Cholesky factorisations for each field; with three lengthscales or more, up to four inverses too",
		Credit: "It joins the Gaussian sites of Minka's expectation propagation, Murray and Adams's surrogate data, " +
			"and the split Hamiltonian Monte Carlo of Shahbaba, Lan, Johnson and Neal.",
	},
	Adapters: func(m *model.Model, target float64, o Options) []adapt.Adapter {
		adapters := thetaAdapters(m, o)
		if !m.Quadratic() {
			adapters = append(adapters, siteAdapter{m})
		}
		if target > 0 {
			adapters = append(adapters, restartedEachWindow{adapt.StepSize{Target: target, Most: quarterTurn}})
		}
		return adapters
	},
	New: func(ev *model.Evaluator, o Options) Transition { return newSiteSampler(ev.Model, o, ev.Yield) },
}

func siteMemory(m *model.Model) Memory {
	block := m.ThetaLength() + len(m.Family.Parameters)
	numbers := 2 * m.Fields * block * (block + 1) // θ's means and covariances, and their sums
	if !m.Quadratic() {
		numbers += 2 * siteTableRows(m) * 3 * m.N()
	}
	// Each field and the proposal have the factors of C and K, and some vectors. The distances take half a matrix,
	// and a gradient's inverse two.
	const vectors = 32
	n, matrices := m.Inputs.Rows, 2*(m.Fields+1)+1
	if m.HasGradientByInput() {
		matrices += 2
	}
	return Memory{
		State:   8 * numbers,
		Scratch: matrices*linalg.CholeskyBytes(n) + (m.Fields+1)*linalg.DenseBytes(vectors+len(m.Covariance.Learnable().Lengthscales), n),
	}
}

// siteSampler's caches are each field's Gaussian.
type siteSampler struct {
	thetaTransition[*siteGaussian]
	u    whiteNoise
	path latentPath
}

func newSiteSampler(m *model.Model, o Options, yield linalg.Yield) *siteSampler {
	rows := m.Inputs.Rows
	return &siteSampler{
		thetaTransition: newThetaTransition(m, o, yield, func() *siteGaussian { return newSiteGaussian(m.NewFactors(yield), rows) }),
		u:               whiteNoise{make([]float64, rows), make([]float64, rows)},
		path:            newLatentPath(m.N()),
	}
}

func (s *siteSampler) Resume(w *Walker) {
	if s.updateGaussians(w) && usesThetaGradient(s.Model) {
		for _, g := range s.fields {
			g.gradient()
		}
	}
}

func (s *siteSampler) Step(w *Walker) {
	w.Report.Work = Work{}
	s.countNewSites(w)
	w.Report.Accepted, w.Report.Alpha = false, 0
	w.Report.Set(Divergences.Name, 0)
	overall, marginal := make([]float64, s.Fields), make([]float64, s.Fields)
	if s.updateGaussians(w) {
		for field := range s.Fields {
			overall[field], marginal[field] = s.moveTheta(w, field)
		}
		s.moveX(w)
	}
	w.Report.Set(thetaAlpha, overall...)
	w.Report.Set(marginalAlpha, marginal...)
	w.Report.Set(thetaValues, w.Theta...)
}

// updateGaussians brings every field's Gaussian to the walker's θ and sites, and says whether all have their factors.
func (s *siteSampler) updateGaussians(w *Walker) bool {
	for field, g := range s.fields {
		if !g.moveTo(s.FieldTheta(w.Theta, field), s.sitesAt(w, w.Theta, field)) {
			return false
		}
		if _, ok := g.factors.Prior(); !ok {
			return false
		}
	}
	return true
}

// countNewSites counts what the first sites, and each change of them, cost in factors of K.
func (s *siteSampler) countNewSites(w *Walker) {
	if slices.Contains(w.Vectors[sitesAreNew], 1) {
		w.Vectors[sitesAreNew][0] = 0
		w.Report.Factorisations += s.Fields * s.factorisationsOfZ()
	}
}

// sitesAt returns a field's sites at a θ. A Gaussian likelihood's follow the noise that θ may hold.
func (s *siteSampler) sitesAt(w *Walker, theta []float64, field int) sites {
	if s.Quadratic() {
		shift, precision := s.ExactSites(theta)
		return sites{shift, precision}
	}
	return fittedSites(s.Model, &w.State, theta, field)
}

// evaluate sets a point's F and D, under the parameters that θ may hold, and counts that as the walker's work.
func (s *siteSampler) evaluate(w *Walker, theta []float64, at *model.Point) {
	w.Report.Evaluations++
	at.F = s.LikelihoodAt(theta).Evaluate(0, at.X, at.D)
}
