package report

import (
	"time"

	"gradlab/internal/datasets/days"
)

// dateFormat writes days since 1970 in ISO 8601. A column has one format throughout, which readers of CSV expect.
type dateFormat struct {
	precision time.Duration
	layout    string
}

var (
	toTheDay         = dateFormat{24 * time.Hour, time.DateOnly}
	toTheSecond      = dateFormat{time.Second, time.RFC3339}
	toTheMillisecond = dateFormat{time.Millisecond, "2006-01-02T15:04:05.000Z07:00"}
)

// holding returns the format, or a finer one if that is needed to keep all of these values.
func (f dateFormat) holding(values []float64) dateFormat {
	for _, value := range values {
		if !days.IsDate(value) {
			continue
		}
		t := days.Time(value)
		for _, finer := range []dateFormat{toTheSecond, toTheMillisecond} {
			if !t.Equal(t.Truncate(f.precision)) {
				f = finer
			}
		}
	}
	return f
}

// cell is empty for a value that is no date.
func (f dateFormat) cell(value float64) string {
	if !days.IsDate(value) {
		return ""
	}
	return days.Time(value).Round(f.precision).Format(f.layout)
}
