package examples

import "embed"

//go:embed likelihoods/*.py
var likelihoodFiles embed.FS

func likelihood(name, title, hint string) Example {
	source, err := likelihoodFiles.ReadFile("likelihoods/" + name + ".py")
	if err != nil {
		panic(err)
	}
	return Example{Name: name, Title: title, Source: string(source), Hint: hint}
}

// Likelihoods each have log_likelihood, expected and draw.
var Likelihoods = []Example{
	likelihood("probit", "Probit", "For a response of two classes. Compare its predictions with the logistic's."),
	likelihood("censored", "Censored", "For measurements, with a column called censored that is 1 where the true value is at least y."),
	likelihood("logistic", "Logistic", "For a response of two classes. It is the built-in likelihood, so the posteriors should agree."),
	likelihood("gaussian", "Gaussian", "For measurements. Change it into the noise that you believe in."),
	likelihood("student", "Student t", "For measurements with outliers. Set NU to 1 for Cauchy noise."),
	likelihood("poisson", "Poisson", "For counts. To allow for exposure, take its column as an argument and add its logarithm to x."),
}
