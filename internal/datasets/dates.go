package datasets

import (
	"math"
	"time"
)

const millisecondsInDay = 24 * 60 * 60 * 1000

// DatedInput says whether an input holds dates, as days since 1970.
func (d *Dataset) DatedInput(input int) bool { return d.SourceOf(input).Kind == "dates" }

// TimeOf converts days since 1970 to a time in UTC, to the millisecond. ok is false outside the years 0 to 9999.
func TimeOf(days float64) (t time.Time, ok bool) {
	const startOfYear0, startOfYear10000 = -719528, 2932897
	if !(days >= startOfYear0 && days < startOfYear10000) {
		return t, false
	}
	return time.UnixMilli(int64(math.Round(days * millisecondsInDay))).UTC(), true
}

// DaysOf is the inverse of TimeOf.
func DaysOf(t time.Time) float64 { return float64(t.UnixMilli()) / millisecondsInDay }
