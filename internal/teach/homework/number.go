package homework

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	decimal = regexp.MustCompile(`^([-+]?) ?([\d., ']+?)(?: ?(?:[eE]|[x×*·] ?10\^)([-+]?\d+))?$`)
	// A way to write digits has the mark between its thousands, if any, and its decimal mark.
	ways = []struct {
		pattern          *regexp.Regexp
		thousands, point string
	}{
		{regexp.MustCompile(`^(\d+\.?\d*|\.\d+)$`), "", "."},
		{regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`), ",", "."},
		{regexp.MustCompile(`^\d*,\d+$`), "", ","},
		{regexp.MustCompile(`^[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d+)$`), ".", ","},
		{regexp.MustCompile(`^[1-9]\d{0,2}( \d{3})+([.,]\d+)?$`), " ", ","},
		{regexp.MustCompile(`^[1-9]\d{0,2}('\d{3})+([.,]\d+)?$`), "'", ","},
	}
	errNotANumber = errors.New("write one number, such as 0.5, 50%, 1/2 or 5e-1")
)

// ReadNumber returns what a typed number can mean. That is one value, unless a comma can be read both ways, as in 8,000.
func ReadNumber(text string) (readings []float64, err error) {
	const longest = 100
	if len(text) > longest {
		return nil, errNotANumber
	}
	text, percent := strings.CutSuffix(oneLine(strings.Map(plainForm, text)), "%")
	above, below, fraction := strings.Cut(text, "/")
	if !fraction {
		below = "1"
	}
	for _, numerator := range decimalsIn(above) {
		for _, denominator := range decimalsIn(below) {
			if percent {
				denominator *= 100
			}
			if v := numerator / denominator; !math.IsNaN(v) && !math.IsInf(v, 0) {
				readings = append(readings, v)
			}
		}
	}
	if readings == nil {
		return nil, errNotANumber
	}
	return readings, nil
}

// plainForm undoes what keyboards and word processors make of digits and signs.
func plainForm(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	}
	return r
}

func decimalsIn(text string) (readings []float64) {
	parts := decimal.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return nil
	}
	sign, digits, exponent := parts[1], parts[2], parts[3]
	if exponent != "" {
		exponent = "e" + exponent
	}
	for _, way := range ways {
		plain := strings.Replace(strings.ReplaceAll(digits, way.thousands, ""), way.point, ".", 1)
		if v, err := strconv.ParseFloat(sign+plain+exponent, 64); err == nil && way.pattern.MatchString(digits) {
			readings = append(readings, v)
		}
	}
	return readings
}

// admits includes the ends of the range, which rounding alone would put on either side.
func (k Key) admits(v float64) bool {
	const rounding = 1e-12
	return math.Abs(v-k.Number) <= k.Tolerance+rounding*(math.Abs(k.Number)+k.Tolerance)
}

// figure drops the digits that only rounding made.
func figure(v float64) string { return strconv.FormatFloat(v+0, 'g', 10, 64) }
