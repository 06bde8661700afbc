// Package days converts between times and days since 1970, which is how a table holds its dates.
package days

import (
	"math"
	"strings"
	"time"
)

const secondsInDay = 24 * 60 * 60

// Of returns the days from 1970 to a time.
func Of(t time.Time) float64 {
	return (float64(t.Unix()) + float64(t.Nanosecond())/1e9) / secondsInDay
}

// IsDate says whether days fall in the years 0 to 9999.
func IsDate(days float64) bool {
	const startOfYear0, startOfYear10000 = -719_528, 2_932_897
	return days >= startOfYear0 && days < startOfYear10000
}

// Time is the inverse of Of, in UTC and to the millisecond, for days that are a date.
func Time(days float64) time.Time {
	return time.UnixMilli(int64(math.Round(days * (1000 * secondsInDay)))).UTC()
}

// Text writes 2024-01-31, with the time unless it is midnight.
func Text(days float64) string {
	return strings.TrimSuffix(Time(days).Format("2006-01-02 15:04:05.999"), " 00:00:00")
}
