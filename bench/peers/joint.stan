// A Gaussian process classifier that learns θ = (log ℓ², log σ²), non-centred.
data {
  int<lower=1> n;
  int<lower=1> width;
  array[n] vector[width] inputs;
  array[n] int<lower=0, upper=1> y;
}
parameters {
  vector[2] theta;
  vector[n] v;
}
model {
  theta ~ std_normal();
  v ~ std_normal();
  matrix[n, n] covariance = gp_exp_quad_cov(inputs, exp(theta[2] / 2), exp(theta[1] / 2));
  y ~ bernoulli_logit(cholesky_decompose(add_diag(covariance, 1e-8)) * v);
}
