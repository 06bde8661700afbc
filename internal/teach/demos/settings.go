package demos

import (
	"cmp"
	"net/url"
	"slices"

	"gradlab/internal/viz"
)

// Settings are the controls, and the points of a curve if it has one.
func (d Demo) Settings() []viz.Control {
	if d.Drawn.Name == "" {
		return d.Controls
	}
	return append(slices.Clone(d.Controls), d.Drawn)
}

// Kind is the name of the demo that it is a Variant of, or its own.
func (d Demo) Kind() string { return cmp.Or(d.variantOf, d.Name) }

// Variant is the demo under another name, and starting from other values. Its controls' names end in a suffix, so
// that a page can have the same demo twice.
func (d Demo) Variant(name string, values url.Values, suffix string) Demo {
	vary := func(c viz.Control) viz.Control {
		if values.Has(c.Name) {
			c.Default = values.Get(c.Name)
		}
		c.Name += suffix
		return c
	}
	v := d
	v.Name, v.variantOf, v.Controls = name, d.Kind(), nil
	for _, c := range d.Controls {
		v.Controls = append(v.Controls, vary(c))
	}
	if d.Drawn.Name != "" {
		v.Drawn = vary(d.Drawn)
	}
	v.show = func(s settings) Picture {
		query := url.Values{"shape": s["shape"]}
		for _, c := range d.Controls {
			query.Set(c.Name, s.text(vary(c)))
		}
		if d.Drawn.Name != "" {
			query[d.Drawn.Name] = append(slices.Clone(s[v.Drawn.Name]), v.Drawn.Default)
		}
		return d.Show(query)
	}
	return v
}
