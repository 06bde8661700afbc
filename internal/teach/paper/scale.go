package paper

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"gradlab/internal/phrase"
	"gradlab/internal/teach/paper/printed"
)

// Scale is how much work goes into a table.
type Scale string

// Options.Quick says what the quick scale leaves out.
const (
	Quick Scale = "quick"
	Full  Scale = "full"
)

// Scales go from small to large.
var Scales = []Scale{Quick, Full}

// ParseScale checks a scale that a user gave.
func ParseScale(text string) (Scale, error) {
	return Scale(text), checkNames("scale", []string{text}, []string{string(Quick), string(Full)})
}

// Title begins a sentence with the scale.
func (s Scale) Title() string { return strings.ToUpper(string(s[:1])) + string(s[1:]) }

// TableNames lists every table in the paper's order: one for each data set, then one for each other part.
func TableNames() []string { return slices.Concat(printed.Datasets(), Parts[1:]) }

// CheckTables checks names that a user gave.
func CheckTables(names []string) error { return checkNames("table", names, TableNames()) }

// TableNames lists those that a whole reproduction makes at this scale.
func (s Scale) TableNames() []string {
	return slices.DeleteFunc(TableNames(), func(name string) bool { return s == Quick && name == "cox-64" })
}

// Key names one table at one scale.
type Key struct {
	Scale Scale
	Table string
}

// Options choose this table alone.
func (k Key) Options() Options {
	if slices.Contains(Parts, k.Table) {
		return Options{Quick: k.Scale == Quick, Parts: []string{k.Table}}
	}
	return Options{Quick: k.Scale == Quick, Datasets: []string{k.Table}}
}

// Made says how, when and by what a table was finished.
type Made struct {
	Scale Scale `json:"scale"`
	// Repeats counts the chains behind each row.
	Repeats int       `json:"repeats"`
	At      time.Time `json:"at"`
	Version string    `json:"version"`
}

// String gives the time in this machine's zone.
func (m Made) String() string {
	return fmt.Sprintf("%s scale, %s. Made on %s by %s.", m.Scale.Title(), phrase.Counted(m.Repeats, "repeat"),
		m.At.Local().Format("2 Jan 2006 at 15:04 MST"), strings.TrimSpace("gradlab "+m.Version))
}
