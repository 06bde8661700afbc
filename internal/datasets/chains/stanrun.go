package chains

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// StanRun is what Stan's file says of a chain's method and work.
type StanRun struct {
	Method string
	// WarmUp counts iterations, of which every Thin-th was written if WarmUpRows is not 0.
	WarmUp, WarmUpRows, Thin int
	// The seconds are NaN if the chain did not finish.
	WarmUpSeconds, SamplingSeconds float64
	// The leapfrog steps are summed over the rows that were written. They are NaN without the column n_leapfrog__.
	WarmUpLeapfrogs, SamplingLeapfrogs float64
}

var stanTime = regexp.MustCompile(`^(?:Elapsed Time:)?\s*(\d[\d.e+-]*) seconds \((Warm-up|Sampling)\)`)

// isFromStan says whether the file has Stan's comments as well as its columns.
func (s *sheet) isFromStan() bool { return s.isStans() && s.sections[0].settings["method"] != "" }

func (c *section) setSeconds(phase, text string) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		if c.seconds == nil {
			c.seconds = map[string]float64{}
		}
		c.seconds[strings.Clone(phase)] = seconds
	}
}

// stanRun describes a section whose draws are the rows from first to before end.
func (s *sheet) stanRun(c section, first, end int) StanRun {
	seconds := func(phase string) float64 {
		if seconds, known := c.seconds[phase]; known {
			return seconds
		}
		return math.NaN()
	}
	leapfrogs := func(from, to int) float64 {
		if s.leapfrogCell < 0 {
			return math.NaN()
		}
		return floats.Sum(s.leapfrogs[from:to])
	}
	return StanRun{
		Method: c.settings["method"], WarmUp: c.warmUpIterations(), WarmUpRows: first - c.first, Thin: max(1, c.count("thin")),
		WarmUpSeconds: seconds("Warm-up"), SamplingSeconds: seconds("Sampling"),
		WarmUpLeapfrogs: leapfrogs(c.first, first), SamplingLeapfrogs: leapfrogs(first, end),
	}
}
