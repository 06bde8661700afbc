package diag

import (
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Autocorrelation returns ρ at every lag, by FFT, with divisor N throughout. A constant series gives NaN.
func Autocorrelation(series []float64) []float64 {
	centred := slices.Clone(series)
	floats.AddConst(-floats.Sum(series)/float64(len(series)), centred)
	products := new(transform).lagProducts(centred)
	floats.Scale(1/products[0], products)
	return products
}

// transform keeps an FFT plan and its buffers.
type transform struct {
	yield    linalg.Yield
	fft      *fourier.FFT
	padded   []float64
	spectrum []complex128
}

// lagProducts returns Σₜ x[t]·x[t+k] for every k. The result lasts until the next call.
func (t *transform) lagProducts(x []float64) []float64 {
	size := smoothSize(2 * len(x)) // padding keeps the ends from wrapping round
	if len(t.padded) != size {
		t.fft, t.padded, t.spectrum = fourier.NewFFT(size), make([]float64, size), make([]complex128, size/2+1)
	}
	t.yield.Now()
	clear(t.padded[copy(t.padded, x):])
	for i, c := range t.fft.Coefficients(t.spectrum, t.padded) {
		t.spectrum[i] = complex((real(c)*real(c)+imag(c)*imag(c))/float64(size), 0)
	}
	t.yield.Now()
	return t.fft.Sequence(t.padded, t.spectrum)[:len(x)]
}

// smoothSize is the smallest even number from n on with no prime factor above 5.
func smoothSize(n int) int {
	for size := max(2, n+n%2); ; size += 2 {
		rest := size
		for _, prime := range []int{2, 3, 5} {
			for rest%prime == 0 {
				rest /= prime
			}
		}
		if rest == 1 {
			return size
		}
	}
}

// Past this many pairs of lags, one FFT for all of them is cheaper than going on with direct sums.
const directPairs = 2500

// pairSums gives the sums of autocovariances c₂ₖ + c₂ₖ₊₁, averaged over chains. An ESS needs them only until they turn
// negative, so they are computed on demand, each as a single sum Σₜ x[t]·(x[t+2k] + x[t+2k+1]).
type pairSums struct {
	length  int
	means   []float64
	centred []float64
	// For each chain, the centred values at even times, then at odd times, and the same for the sums of
	// neighbours. Zeros on both sides stand for the times outside the chain.
	values, neighbours []float64
	run, margin        int

	sums []float64
	transform
}

// reset takes chains of the given length, laid end to end.
func (p *pairSums) reset(chains []float64, length int, yield linalg.Yield) {
	yield.Now()
	p.yield = yield
	count := len(chains) / length
	p.margin = linalg.CorrelationLags()
	p.length, p.run = length, (length+1)/2+2*p.margin
	p.centred, p.means, p.sums = resize(p.centred, len(chains)), resize(p.means, count), p.sums[:0]
	p.values, p.neighbours = resize(p.values, 2*count*p.run), resize(p.neighbours, 2*count*p.run)
	clear(p.values)
	clear(p.neighbours)

	for c := range count {
		raw := chains[c*length:][:length]
		p.means[c] = floats.Sum(raw) / float64(length)
		p.layOut(c, raw)
	}
}

// layOut centres a chain, and parts its even and odd iterations. It is one loop, since each turn of a loop is costly in WebAssembly.
func (p *pairSums) layOut(c int, raw []float64) {
	x, mean := p.chain(c), p.means[c]
	even := 2*c*p.run + p.margin
	odd := even + p.run
	this, t := raw[0]-mean, 0
	for ; t+2 < len(raw); t += 2 {
		next, after := raw[t+1]-mean, raw[t+2]-mean
		x[t], p.values[even], p.neighbours[even] = this, this, this+next
		x[t+1], p.values[odd], p.neighbours[odd] = next, next, next+after
		this, even, odd = after, even+1, odd+1
	}
	x[t], p.values[even], p.neighbours[even] = this, this, this
	if t+1 < len(raw) {
		last := raw[t+1] - mean
		x[t+1], p.values[odd], p.neighbours[odd] = last, last, last
		p.neighbours[even] += last
	}
}

func (p *pairSums) chain(c int) []float64 { return p.centred[c*p.length:][:p.length] }

// lag is the autocovariance at one lag.
func (p *pairSums) lag(k int) float64 {
	sum := 0.0
	for c := range p.means {
		sum += floats.Dot(p.chain(c)[k:], p.chain(c)[:p.length-k])
	}
	return sum / float64(len(p.centred))
}

// pair is c₂ₖ + c₂ₖ₊₁, for 2k+1 below the length.
func (p *pairSums) pair(k int) float64 {
	for k >= len(p.sums) {
		if len(p.sums) < directPairs {
			p.extendDirectly()
		} else {
			p.finishByFFT()
		}
	}
	return p.sums[k] / float64(len(p.centred))
}

func (p *pairSums) extendDirectly() {
	from := len(p.sums)
	p.sums = append(p.sums, make([]float64, p.margin)...)
	for at := 0; at < len(p.values); at += p.run {
		p.yield.Now()
		linalg.Correlate(p.sums[from:], p.values[at:at+p.run-from], p.neighbours[at+from:at+p.run])
	}
}

func (p *pairSums) finishByFFT() {
	p.sums = resize(p.sums, p.length/2)
	clear(p.sums)
	for c := range p.means {
		products := p.lagProducts(p.chain(c))
		for k := range p.sums {
			p.sums[k] += products[2*k] + products[2*k+1]
		}
	}
}

// resize returns a slice of length n, with any contents.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
