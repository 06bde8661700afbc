package files

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

// stanLaw is a likelihood in Stan, as statements in which the family's parameters have their own names.
type stanLaw struct {
	// ofEta takes the vector eta. glm, where Stan has one, takes A and v, and is faster.
	ofEta, glm string
	// ofReals is for counts that are too large for Stan's integers. Its terms are arranged not to cancel.
	ofReals string
}

var stanLaws = map[string]stanLaw{
	"gaussian": {ofEta: "y ~ normal(eta, sqrt(noise));", glm: "y ~ normal_id_glm(A, offsets, v, sqrt(noise));"},
	"student":  {ofEta: "y ~ student_t(df, eta, sqrt(noise));"},
	"logistic": {ofEta: "y ~ bernoulli_logit(eta);", glm: "y ~ bernoulli_logit_glm(A, offsets, v);"},
	"binomial": {
		ofEta: "y ~ binomial_logit(trials, eta);", glm: "y ~ binomial_logit_glm(trials, A, offsets, v);",
		ofReals: "target += y' * log_inv_logit(eta) + (trials - y)' * log1m_inv_logit(eta);",
	},
	"poisson": {ofEta: "y ~ poisson_log(eta);", glm: "y ~ poisson_log_glm(A, offsets, v);", ofReals: "target += y' * (eta - log1p(y)) - sum(exp(eta) - y);"},
	"negative-binomial": {
		ofEta: "y ~ neg_binomial_2_log(eta, size);", glm: "y ~ neg_binomial_2_log_glm(A, offsets, v, size);",
		ofReals: "target += y' * log_inv_logit(eta - log(size)) + size * sum(log1m_inv_logit(eta - log(size)));",
	},
	// The offset shifts every class alike, and so changes nothing.
	"softmax": {ofEta: "for (i in 1:N) y[i] ~ categorical_logit(eta[i]');", glm: "y ~ categorical_logit_glm(A, rep_vector(0, K), to_matrix(v, R, K));"},
}

// stanProgram has the lines of each block, and the values that its data block declares.
type stanProgram struct {
	data, transformedData, parameters, transformedParameters, model, generated []string
	values                                                                     []array
}

// declare takes a declaration, with %s for the name.
func (p *stanProgram) declare(declaration string, a array) {
	line := fmt.Sprintf(declaration, a.name) + ";"
	if a.Meaning != "" {
		line += "  // " + a.Meaning
	}
	p.data, p.values = append(p.data, line), append(p.values, a)
}

func scalar(name, meaning string, value float64) array {
	return array{name: name, Meaning: meaning, row: func(int) []float64 { return []float64{value} }}
}

func (e *export) stanProgram() *stanProgram {
	m, p := e.Model, &stanProgram{}
	p.declare("int<lower=1> %s", scalar("N", "rows", float64(m.Prior.N)).asWhole())
	p.declare("int<lower=1> %s", scalar("R", "eigenvalues", float64(len(m.Prior.Gamma))).asWhole())
	p.parameters = []string{"vector[R] v;"}
	if m.Fields > 1 {
		p.declare("int<lower=2> %s", scalar("K", "classes, each with a field; v and x have the fields end to end", float64(m.Fields)).asWhole())
		p.parameters = []string{"vector[K * R] v;"}
	}
	p.declare("vector<lower=0>[R] %s", vector("gamma", "", m.Prior.Gamma))
	p.declare("real %s", scalar("prior_mean", "", m.Observations.Mean))
	law := p.observe(m, e.offset)
	p.model = []string{"v ~ std_normal();"}
	if e.grid != nil {
		p.onGrid(e, law)
	} else {
		p.onMatrix(e, law)
	}
	return p
}

// observe declares what the likelihood reads, and returns the statements that suit it.
func (p *stanProgram) observe(m *model.Model, offset []float64) stanLaw {
	o, kind, law := m.Observations, m.Family.Response, stanLaws[m.Family.Name]
	counts := []array{vector("y", "", o.Y)}
	if kind == model.Successes {
		counts = append(counts, vector("trials", "", o.Exposure))
	}
	switch {
	case kind == model.Measurements:
		p.declare("vector[N] %s", counts[0])
	case kind == model.ManyClasses:
		p.declare("array[N] int<lower=1, upper=K> %s", vector("y", "classes, from 1", fromOne(o.Y)).asWhole())
	case slices.Max(counts[len(counts)-1].row(0)) > math.MaxInt32:
		for _, a := range counts {
			a.Meaning = "too large for integers"
			p.declare("vector[N] %s", a)
		}
		law = stanLaw{ofEta: law.ofReals}
	default:
		for _, a := range counts {
			p.declare("array[N] int<lower=0> %s", a.asWhole())
		}
	}
	if meaning := "the prior mean"; m.Fields == 1 {
		if kind == model.Counts {
			meaning += ", plus mu and the log of the exposure"
		}
		p.declare("vector[N] %s", vector("offsets", meaning, offset))
	}
	for _, parameter := range m.Family.Parameters {
		p.declare("real<lower=0> %s", scalar(parameter.Name, parameter.Title, parameter.Of(o)))
	}
	return law
}

func fromOne(indices []float64) []float64 {
	indices = slices.Clone(indices)
	floats.AddConst(1, indices)
	return indices
}

func (p *stanProgram) onMatrix(e *export, law stanLaw) {
	p.declare("matrix[N, R] %s", e.basis())
	p.transformedData = []string{"matrix[N, R] A = diag_post_multiply(U, sqrt(gamma));"}
	if law.glm != "" {
		p.model = append(p.model, law.glm)
	} else {
		p.model = append(p.model, "vector[N] eta = A * v + offsets;", law.ofEta)
	}
	p.generated = []string{"vector[N] x = A * v + prior_mean;"}
	if e.Model.Fields > 1 {
		p.generated = []string{"vector[K * N] x = to_vector(A * to_matrix(v, R, K)) + prior_mean;"}
	}
}

// onGrid multiplies by the blocks, and unfolds with a sparse product. That is needed for the density, so x costs nothing more.
func (p *stanProgram) onGrid(e *export, law stanLaw) {
	g, several := e.grid, e.Model.Fields > 1
	for _, block := range e.blocks() {
		block.Meaning = ""
		p.declare(fmt.Sprintf("matrix[%d, %d] %%s", block.Shape[0], block.Shape[1]), block)
	}
	var index, weight []float64
	starts := []float64{1}
	for cell := range g.Index.Rows {
		for part, w := range g.Weight.Row(cell) {
			if w != 0 {
				index, weight = append(index, 1+g.Index.Row(cell)[part]), append(weight, w)
			}
		}
		starts = append(starts, float64(1+len(index)))
	}
	p.declare(fmt.Sprintf("vector[%d] %%s", len(weight)), vector("fold_weight", "U is this sparse matrix times the blocks", weight))
	p.declare(fmt.Sprintf("array[%d] int %%s", len(index)), vector("fold_index", "", index).asWhole())
	p.declare("array[N + 1] int %s", vector("fold_start", "", starts).asWhole())

	var products []string
	field, x, height, width := "v", "x", 0, 0
	if several {
		field, x = "u", "x[(k - 1) * N + 1:k * N]"
	}
	for part, place := range g.Parts {
		block := g.Blocks[place]
		rows, columns := fmt.Sprintf("%d:%d", height+1, height+block.Rows), fmt.Sprintf("%d:%d", width+1, width+block.Cols)
		if part == place { // the last two parts share a block and its eigenvalues
			p.transformedData = append(p.transformedData,
				fmt.Sprintf("matrix[%d, %d] A%d = diag_post_multiply(%s, sqrt(gamma[%s]));", block.Rows, block.Cols, place+1, blockName(place), columns))
		}
		products = append(products, fmt.Sprintf("  z[%s] = A%d * %s[%s];", rows, place+1, field, columns))
		height, width = height+block.Rows, width+block.Cols
	}
	opening, eta := []string{"vector[N] x;", "{"}, "vector[N] eta = x + (offsets - prior_mean);"
	if several {
		opening, eta = []string{"vector[K * N] x;", "for (k in 1:K) {", "  vector[R] u = v[(k - 1) * R + 1:k * R];"}, "matrix[N, K] eta = to_matrix(x, N, K);"
	}
	p.transformedParameters = slices.Concat(opening, []string{fmt.Sprintf("  vector[%d] z;", height)}, products, []string{
		fmt.Sprintf("  %s = csr_matrix_times_vector(N, %d, fold_weight, fold_index, fold_start, z) + prior_mean;", x, height), "}",
	})
	p.model = append(p.model, eta, law.ofEta)
}

func (e *export) writeStan(out *bufio.Writer) error {
	p := e.stanProgram()
	fmt.Fprintf(out, "// gradlab's target %s: a %s likelihood on %s.\n", e.ID(), e.Model.Family.Name, strconv.QuoteToASCII(e.Data.Title()))
	fmt.Fprintln(out, "// x = U (sqrt(gamma) .* v) + prior_mean. lp__ is target.json's log_density, up to a constant.")
	names := []string{"data", "transformed data", "parameters", "transformed parameters", "model", "generated quantities"}
	for i, lines := range [][]string{p.data, p.transformedData, p.parameters, p.transformedParameters, p.model, p.generated} {
		if lines != nil {
			fmt.Fprintf(out, "%s {\n  %s\n}\n", names[i], strings.Join(lines, "\n  "))
		}
	}
	return nil
}
