package printed

// ThetaRow is one line of the paper's hyperparameter table: pima, after 40,000 burn-in and from 10,000 draws.
type ThetaRow struct {
	Sampler        string  `json:"sampler"`
	Seconds        float64 `json:"seconds"`
	Kappa          float64 `json:"kappa"`
	ESSVariance    float64 `json:"ess_log_variance"`
	ESSLengthscale float64 `json:"ess_log_lengthscale2"`
}

// ThetaRows is that table.
var ThetaRows = []ThetaRow{
	{"agrad-z-joint", 692.6, 0.179, 173.4, 232.5},
	{"agrad-z-gibbs", 599.4, 0.005, 5.1, 11.0},
	{"ellipt-gibbs", 426.8, 0.006, 3.2, 5.7},
	{"pcnl-gibbs", 350.7, 0.020, 4.4, 15.3},
}

// Correction is a place where gradlab departs from the printed paper.
type Correction struct {
	Printed string `json:"printed"`
	Right   string `json:"right"`
}

// Corrections lists them. The first three are held against plain Gaussian densities by the samplers' tests.
var Corrections = []Correction{
	{"pCNL's k(x, y) has no −βy term.", "It needs one: the printed ratio samples the wrong distribution."},
	{"CNL's covariance has C in the middle.", "It has C²."},
	{"The second-order mean subtracts (δ/2)(∇f − Hx).", "It adds it."},
	{"The Cox kernel is written in cell distances, with β = 1/33.", "The authors' code and the tables use ℓ = 64/33 on the unit square."},
	{"θ = (log σₓ, log ℓ) has a flat prior, and regression has n = 1000.", "The authors' code has N(0, 1) on log ℓ² and log σ²ₓ, and n = 1001."},
	{"The hyperparameter table is from 5,000 draws.", "The authors' code keeps 10,000."},
}
