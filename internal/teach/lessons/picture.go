package lessons

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/script"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

// Picture is one of the demos, or the playground, as a lesson sets it.
type Picture struct {
	Kind     string
	Settings url.Values `json:",omitempty"`
	// Variant is its name, unless it is the demo just as it comes. Suffix keeps its controls apart from others on the page.
	Variant, Suffix string `json:",omitempty"`
}

func (p Picture) demo() demos.Demo {
	d, found := demos.Find(p.Kind)
	switch {
	case p.Kind == demos.PlaygroundName:
		d = demos.Playground(p.Settings)
	case !found:
		return demos.Demo{}
	case p.Variant == "":
		return d
	}
	return d.Variant(p.Variant, p.Settings, p.Suffix)
}

func (r *reader) picture(b block) Picture {
	r.sections(b)
	p, code := Picture{Kind: b.argument}, r.onlyCode(b.body, "picture")
	d, found := demos.Find(p.Kind)
	switch {
	case p.Kind == demos.PlaygroundName:
		p.Settings = r.playground(b, code)
	case !found:
		names := []string{demos.PlaygroundName}
		for _, d := range demos.All {
			names = append(names, d.Name)
		}
		r.fail(b.line, "there is no picture %q.%s", p.Kind, cmp.Or(suggest(p.Kind, names), ` The command "gradlab lessons pictures" lists them.`))
		return p
	case code != nil:
		r.fail(code[0].line-1, "only the playground takes code.")
	default:
		p.Settings = r.values(b, d.Settings())
	}

	// Slides have these names in their addresses, so they count only the pictures that they could be confused with.
	count := 1
	for _, part := range r.lesson.Parts() {
		if part.Picture.Kind == p.Kind {
			count++
		}
	}
	controls := p.demo().Settings()
	for n := 2; slices.ContainsFunc(controls, func(c viz.Control) bool { return slices.Contains(r.taken, c.Name+p.Suffix) }); n++ {
		p.Suffix = fmt.Sprint("_", n)
	}
	if len(p.Settings) > 0 || p.Suffix != "" || !found {
		p.Variant = fmt.Sprint(p.Kind, "_", r.lesson.Name, "_", count)
	}
	for _, c := range p.demo().Settings() {
		r.taken = append(r.taken, c.Name)
	}
	return p
}

// playground returns its query. Code that defines log_density is the target, and any other is a side's sampler.
func (r *reader) playground(b block, code []passage) url.Values {
	given := url.Values{}
	for _, s := range b.settings {
		given.Set(s.name, s.value)
	}
	target := playground.TargetControl().Name
	density := slices.IndexFunc(code, func(p passage) bool { return strings.Contains(p.text, "def log_density") })
	if density >= 0 && !given.Has(target) {
		given.Set(target, playground.Typed)
		b.settings = append(b.settings, setting{target, playground.Typed, b.line})
	}
	mistakes := len(r.mistakes)
	query := r.values(b, demos.PlaygroundSettings(given))
	if density >= 0 && query.Get(target) == playground.Typed {
		query.Set(playground.Density.Name, code[density].text)
		if fault := playground.New(query, nil).Fault; fault != nil {
			r.failIn(code[density], fault)
		}
		code = slices.Delete(code, density, density+1)
	}
	for _, side := range playground.Sides {
		if query.Get(side) == script.Name && len(code) > 0 {
			query.Set(playground.Script(side).Name, r.sampler(code[0]))
			code = code[1:]
		} else if query.Get(side) == script.Name {
			r.fail(b.line, "the script on the %s must follow the settings, between ```python and ```.", side)
		}
	}
	if len(code) > 0 {
		r.fail(code[0].line-1, `nothing uses this code. A sampler needs "left: script" or "right: script", and a density "target: typed".`)
	}
	for _, side := range demos.PlaygroundSides(query) {
		if len(r.mistakes) > mistakes {
			break
		} else if _, err := playground.New(query, nil).Scene(side); err != nil {
			r.fail(b.line, "on the %s, %v.", side, strings.TrimSuffix(err.Error(), "."))
		}
	}
	return query
}

// values checks a block's settings against the controls that they are for. others are the names of further settings, which it leaves out.
func (r *reader) values(b block, controls []viz.Control, others ...string) url.Values {
	for _, c := range controls {
		if !slices.Contains(others, c.Name) {
			others = append(others, c.Name)
		}
	}
	set, values := r.settings(b, others...), url.Values{}
	for _, c := range controls {
		if s, given := set[c.Name]; given {
			values.Set(c.Name, r.value(c, s))
			delete(set, c.Name) // several plots may have the control
		}
	}
	return values
}

// value returns a setting as a page's address has it.
func (r *reader) value(c viz.Control, s setting) string {
	switch c.Kind {
	case viz.Choice:
		if !slices.Contains(c.Options, s.value) {
			r.fail(s.line, "%s cannot be %q.%s", s.name, s.value, orList(s.value, c.Options))
		}
	case viz.Switch:
		if s.value == "on" || r.yes(s) {
			return "on"
		}
		return ""
	case viz.Slider, viz.Whole:
		return r.number(c, s)
	case viz.ID:
	default:
		if _, err := demos.ReadCurve(s.value); err != nil {
			r.fail(s.line, "%v.", err)
		}
	}
	return s.value
}

func (r *reader) number(c viz.Control, s setting) string {
	v, err := strconv.ParseFloat(strings.Replace(s.value, "−", "-", 1), 64)
	kind, whole := "a number", c.Kind == viz.Whole || c.Step == 1
	if whole {
		kind = "a whole number"
	}
	if err != nil || !between(v, c.Min, c.Max) || whole && v != math.Round(v) {
		var advice string
		if power := math.Log10(v); strings.HasPrefix(c.Name, "log_") && between(power, c.Min, c.Max) {
			advice = fmt.Sprintf(" It is a power of ten: for %s, write %.2f.", s.value, power)
		}
		r.fail(s.line, "%s takes %s from %g to %g, not %q.%s", s.name, kind, c.Min, c.Max, s.value, advice)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

func between(v, low, high float64) bool { return v >= low && v <= high }
