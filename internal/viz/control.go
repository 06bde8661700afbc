package viz

import (
	"cmp"
	"math"
	"net/url"
	"slices"
	"strconv"
)

// ControlKind is the widget of a control.
type ControlKind string

// The widgets.
const (
	Choice ControlKind = "choice"
	Switch ControlKind = "switch"
	Whole  ControlKind = "whole"
	Slider ControlKind = "slider"
	// ID has no widget of its own, and takes any short text.
	ID ControlKind = "id"
)

// Control is one setting of a plot, which lives in the page's address under Name.
type Control struct {
	Name, Label, Default string
	Kind                 ControlKind
	// Options are a Choice's values. Min and Max bound a Whole or a Slider.
	Options  []string
	Min, Max float64
	// Aliases has the option that each other name of one stands for.
	Aliases map[string]string
	// Step is a Slider's, if not a hundredth.
	Step float64
	// Enables names a Switch that moving this control turns on.
	Enables string
}

func choice(name, label string, options ...string) Control {
	return Control{Name: name, Label: label, Kind: Choice, Options: options, Default: options[0]}
}

// Value is the control's setting in a query, or its default where that is missing or makes no sense.
func (c Control) Value(query url.Values) string {
	given := query.Get(c.Name)
	switch c.Kind {
	case Choice:
		if option := cmp.Or(c.Aliases[given], given); slices.Contains(c.Options, option) {
			return option
		}
	case Switch:
		if given == "on" {
			return given
		}
	case ID:
		const longest = 32
		if len(given) <= longest {
			return given
		}
	case Whole, Slider:
		if v, err := strconv.ParseFloat(given, 64); err == nil && !math.IsNaN(v) {
			if c.Kind == Whole {
				v = math.Round(v)
			}
			return strconv.FormatFloat(min(max(v, c.Min), c.Max), 'f', -1, 64)
		}
	}
	return c.Default
}
