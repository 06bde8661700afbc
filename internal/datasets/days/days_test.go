package days

import (
	"math"
	"testing"
	"time"
)

func TestATimeComesBackToTheMillisecond(t *testing.T) {
	for _, text := range []string{"0000-01-01", "1899-12-31 23:59:59.999", "1970-01-01", "2024-02-29 12:30:00", "9999-12-31 23:59:59.001"} {
		when, err := time.Parse(time.DateTime[:min(len(text), len(time.DateTime))], text)
		if got := Text(Of(when)); err != nil || got != text || !IsDate(Of(when)) {
			t.Errorf("%s comes back as %s, %v", text, got, err)
		}
	}
	if noon := Of(time.Date(1970, 1, 2, 12, 0, 0, 0, time.UTC)); noon != 1.5 {
		t.Errorf("noon on the second day is %v", noon)
	}
}

func TestDaysBeyondFourDigitYearsAreNoDate(t *testing.T) {
	first, next := Of(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)), Of(time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC))
	for _, days := range []float64{first - 0.5, next, math.NaN(), math.Inf(1)} {
		if IsDate(days) {
			t.Errorf("%v is a date", days)
		}
	}
}
