package diag

import "slices"

// indicatorCovariances are the autocovariances of chains of zeros with a few ones, as a tail ESS needs.
// Counting the distances between the ones is much cheaper than multiplying all the zeros.
type indicatorCovariances struct {
	means, sums, steps []float64
	times              [][]int
}

// reset takes the places of the ones among count chains of the given length, laid end to end.
// It returns false, having done little, when there are too many ones to gain from.
func (s *indicatorCovariances) reset(ones []draw, count, length int) bool {
	const pairsPerDraw = 12
	s.times, s.means = resize(s.times, count), resize(s.means, count)
	for c := range s.times {
		s.times[c] = s.times[c][:0]
	}
	pairs := 0
	for _, one := range ones {
		if c := one.index / length; c < count {
			s.times[c] = append(s.times[c], one.index%length)
			pairs += len(s.times[c])
		}
	}
	if pairs > pairsPerDraw*count*length {
		return false
	}

	// For a chain with mean m, the sum at lag k is: the pairs of ones k apart, less m for each one that has a partner
	// k later and each that has one k earlier, plus (length − k)·m².
	s.sums, s.steps = resize(s.sums, length), resize(s.steps, length+1)
	clear(s.sums)
	clear(s.steps)
	squares := 0.0
	for c, times := range s.times {
		mean := float64(len(times)) / float64(length)
		s.means[c], squares = mean, squares+mean*mean
		slices.Sort(times)
		for i, t := range times {
			s.steps[0] -= 2 * mean
			s.steps[t+1] += mean
			s.steps[length-t] += mean
			for _, earlier := range times[:i+1] {
				s.sums[t-earlier]++
			}
		}
	}
	correction, weight := 0.0, 1/float64(count*length)
	for k := range s.sums {
		correction += s.steps[k]
		s.sums[k] = weight * (s.sums[k] + correction + float64(length-k)*squares)
	}
	return true
}

func (s *indicatorCovariances) lag(k int) float64  { return s.sums[k] }
func (s *indicatorCovariances) pair(k int) float64 { return s.sums[2*k] + s.sums[2*k+1] }
