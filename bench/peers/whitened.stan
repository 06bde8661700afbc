// x = basis * v, with v standard normal. The basis is U√γ.
data {
  int<lower=1> n;
  int<lower=1> rank;
  matrix[n, rank] basis;
  array[n] int<lower=0> y;
  int<lower=0, upper=1> counts;
  real log_rate;
}
parameters {
  vector[rank] v;
}
model {
  // The profile counts the gradients of burn-in, whose draws then need not be written.
  profile("prior") {
    v ~ std_normal();
  }
  if (counts) {
    y ~ poisson_log_glm(basis, log_rate, v);
  } else {
    y ~ bernoulli_logit_glm(basis, 0.0, v);
  }
}
