package glossary

// furtherTerms are on the other pages, and in no lesson.
var furtherTerms = []Entry{
	term("kernel", "", "The formula for how the correlation of two latent values fades with their distance."),
	term("Hessian", "", "The table of the log-likelihood's second derivatives: its curvature at every latent value."),
	term("factorisation|Cholesky", "", "The splitting of a matrix into a triangle and its mirror image. Twice the rows take eight times the work."),
	term("preconditioned|preconditioning", "", "Said of a proposal whose steps are stretched to a given shape, usually the prior's."),
	term("Crank–Nicolson", "", "A way to take a step, halfway between its start and its end, that keeps a Gaussian prior exactly."),
	term("slice sampling", "", "Picking a height under the likelihood at random, then a point at which the likelihood is above it. It needs no step size."),
	term("tree depth", "", "How many times nuts doubled its path. A depth of 4 is 15 leaps."),
	term("mean energy", "", "The average over a chain of the ball's height in the bowl plus its energy of motion. It serves to check a Hamiltonian sampler."),
	term("Gaussian site", "", "A made-up measurement with normal noise, which stands in for one row's likelihood."),
	term("logistic", "", "The likelihood for yes or no: a yes has the probability 1/(1 + exp(−x))."),
	term("Poisson", "", "The likelihood for counts whose variance equals their mean."),
	term("negative-binomial|negative binomial", "", "The likelihood for counts that vary more than Poisson counts do."),
	term("softmax", "", "The likelihood for three classes or more. Each has its own latent values, and a probability in proportion to exp of them."),
	term("log loss", "", "Minus the average logarithm of the probability that a model gave to what happened. Lower is better."),
	term("residual", "", "What was measured, less what the model expects there."),
	term("posterior predictive check", "", "A comparison of the data with data that the fitted model simulates."),
	term("marginal likelihood", "", "How probable the data are under a model, averaged over all its latent values. It compares models."),
	term("exposure", "", "The time or area over which a count was made. The expected count is in proportion to it."),
}
