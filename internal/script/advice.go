package script

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

// adviceOnNames has, for each piece of advice, the names that a newcomer to these scripts is likely to try.
var adviceOnNames = map[string]string{
	"A script cannot print.":                                      "print",
	"range works only in a for loop.":                             "range",
	"Write sqrt(x), and not math.sqrt(x).":                        "math",
	"Write a function's name after np.":                           "np",
	"Random numbers come from normal() and uniform().":            "random rand randn rng rnorm runif η",
	"0 * gamma is a vector of zeros, and unit(i) has a single 1.": "zeros ones zeros_like ones_like array",
	"The length of a vector v is sqrt(dot(v, v)).":                "norm",
	"The mean of a vector v is sum(v) / len(v).":                  "mean",
	"A power is written x**2.":                                    "pow power square",
	"The natural logarithm is log.":                               "ln",
	"Python writes True and False with capitals.":                 "true false TRUE FALSE",
	"Pass it in from step, as one more argument.":                 "delta here",
	"Write it out, as delta, gamma or pi.":                        "δ γ π",
}

func (c *compiler) unknown(name *syntax.Name) *syntax.Error {
	known := slices.Concat(slices.Collect(maps.Keys(builtins)), slices.Collect(maps.Keys(functions.Constants)), []string{"gamma"})
	for s := c.scope; s != nil && !name.NumPy; s = s.outer {
		known = slices.AppendSeq(known, maps.Keys(s.names))
	}
	advice := syntax.Suggest(name.Name, slices.DeleteFunc(known, func(other string) bool { return other == name.Name }))
	for text, names := range adviceOnNames {
		if slices.Contains(strings.Fields(names), name.Name) {
			advice = " " + text
		}
	}
	if points := c.pointsInScope(); slices.Contains(partsOfPoint, name.Name) && points != nil {
		advice = " A point has one: write " + strings.Join(points, "."+name.Name+" or ") + "." + name.Name + "."
	}
	if name.NumPy {
		return syntax.Errorf(name, "a script does not have np.%s.%s", name.Name, advice)
	}
	return syntax.Errorf(name, "the name %s is not defined.%s", name.Name, advice)
}

func (c *compiler) pointsInScope() (names []string) {
	for name, v := range c.scope.names {
		if v.kind == pointKind {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// usedTooSoon is the error for a local name that has no value yet.
func (c *compiler) usedTooSoon(name *syntax.Name, s *scope) *syntax.Error {
	fault := syntax.Errorf(name, "%s is used before it has a value: this function first sets it on line %d.", name.Name, s.function.def.Assigned[name.Name][0].Where().Line)
	if _, isBuiltin := builtins[name.Name]; isBuiltin || c.module.names[name.Name] != nil || name.Name == "gamma" {
		fault.Message += " That hides the other " + name.Name + ", so give this one another name."
	}
	return fault
}

// notAPoint is the error for a part of something that has none.
func (c *compiler) notAPoint(e *syntax.Attribute, of value) *syntax.Error {
	name, isName := e.Of.(*syntax.Name)
	switch f := c.scope.function; {
	case of.kind.isVector() && !slices.Contains(partsOfPoint, e.Name):
		return syntax.Errorf(e, "a vector has no .%s in a script. Use functions, such as sum(v), dot(u, v) and len(v).", e.Name)
	case isName && f != nil && f.takes(name.Name) && f.def.Assigned[name.Name] == nil && c.scope.call != f.def:
		return syntax.Errorf(e, "only a point has .%s, but the call of %s on line %d gives %s for %s.", e.Name, f.name, c.scope.call.Where().Line, of, name.Name)
	case of.kind.isVector():
		return syntax.Errorf(e, "only a point has .%s, and this is a vector. at(…) makes a point of it.", e.Name)
	}
	return syntax.Errorf(e, "only a point has .%s, and this is %s.", e.Name, of)
}

func adviceOnResult(result value) string {
	switch {
	case result.kind == pointKind:
		return " gradlab does the accepting and rejecting; to have it always accept, give 0 for the ratio."
	case len(result.items) != 2:
		return ""
	case result.items[0].kind.isVector():
		return " at(w) makes a point of a vector."
	case result.items[1].returnedBy != nil:
		helper := result.items[1].returnedBy
		return fmt.Sprintf(" Is a sum(…) missing on line %d, where %s returns a vector?", helper.firstReturn.Where().Line, helper.function.name)
	case result.items[1].kind.isVector():
		return " Is a sum(…) missing?"
	}
	return ""
}

func adviceOnMixing(a, b value) string {
	if (a.kind == numberKind && b.kind.isVector()) || (a.kind.isVector() && b.kind == numberKind) {
		return " Is a sum(…) missing? If you want a vector, 0 * gamma is one of zeros."
	}
	return ""
}
