package script

import (
	"maps"
	"slices"

	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

// scope is the top of the script, or one call of a function.
type scope struct {
	names map[string]*variable
	// outer is where the function was defined, and caller is where it was called.
	outer, caller *scope
	function      *function
	// depth counts the ifs and loops around the present statement.
	depth int
	// unreachable says that every path to the present statement has returned or left its loop.
	unreachable bool
	// result holds what the function returns, from its first return on.
	result      *value
	firstReturn syntax.Node
	end         label
	// setFlags are those of its variables.
	setFlags []int
}

type variable struct {
	value
	firstSet syntax.Node
	// A variable that is first set within an if or a loop has a slot that says whether that has happened.
	mayBeUnset bool
	setFlag    int
}

// assignedIn notes where each name is first set in a function's body. Python makes these local to the whole function.
func assignedIn(body []syntax.Stmt, names map[string]syntax.Node) {
	note := func(name string, at syntax.Node) {
		if names[name] == nil {
			names[name] = at
		}
	}
	for _, statement := range body {
		switch s := statement.(type) {
		case *syntax.Assign:
			for targets := slices.Clone(s.Targets); len(targets) > 0; targets = targets[1:] {
				if tuple, is := targets[0].(*syntax.Tuple); is {
					targets = append(targets, tuple.Items...)
				} else {
					note(targets[0].(*syntax.Name).Name, s)
				}
			}
		case *syntax.Def:
			note(s.Name, s)
		case *syntax.For:
			note(s.Name, s)
			assignedIn(s.Body, names)
		case *syntax.While:
			assignedIn(s.Body, names)
		case *syntax.If:
			assignedIn(s.Then, names)
			assignedIn(s.Else, names)
		}
	}
}

func (c *compiler) lookUp(name *syntax.Name) value {
	for s := c.scope; s != nil && !name.NumPy; s = s.outer {
		if v := s.names[name.Name]; v != nil {
			return c.read(name, v)
		}
		if s.function != nil && s.function.assigned[name.Name] != nil {
			syntax.Fail(name, "%s is used before it has a value: this function first sets it on line %d.", name.Name, s.function.assigned[name.Name].Where().Line)
		}
	}
	if number, is := functions.Constants[name.Name]; is {
		return c.constant(name, number)
	}
	if name.Name == "gamma" && c.hasModel {
		return c.gamma
	}
	if _, is := builtins[name.Name]; is {
		return value{kind: functionKind, function: &function{name: name.Name}}
	}
	panic(c.unknown(name))
}

func (c *compiler) read(name *syntax.Name, v *variable) value {
	if v.read != nil {
		*v.read = true
	}
	if flag := v.setFlag; v.mayBeUnset {
		c.emit(func(m *machine) {
			if m.numbers[flag] == 0 {
				syntax.Fail(name, "%s has no value yet, because line %d, which sets it, has not run. Give it one before that if or loop.", name.Name, v.firstSet.Where().Line)
			}
		})
	}
	return v.shared()
}

// adviceOnNames is for the names that a newcomer to these scripts is likely to try.
var adviceOnNames = map[string]string{
	"print": "A script cannot print.", "range": "range works only in a for loop.",
	"math": "Write sqrt, exp and log without math.", "np": "Write a function's name after np.",
	"random": adviceOnNoise, "rand": adviceOnNoise, "randn": adviceOnNoise, "rng": adviceOnNoise,
	"zeros": adviceOnVectors, "ones": adviceOnVectors, "zeros_like": adviceOnVectors, "ones_like": adviceOnVectors, "array": adviceOnVectors,
	"norm": "The length of a vector v is sqrt(dot(v, v)).", "mean": "The mean of a vector v is sum(v) / len(v).",
	"pow": adviceOnPowers, "power": adviceOnPowers, "square": adviceOnPowers, "ln": "The natural logarithm is log.",
	"true": "Python writes it True.", "false": "Python writes it False.",
	"delta": "Pass it in from step, as one more argument.", "here": "Pass it in from step, as one more argument.",
}

const (
	adviceOnNoise   = "Random numbers come from normal() and uniform()."
	adviceOnVectors = "0 * gamma is a vector of zeros, and unit(i) has a single 1."
	adviceOnPowers  = "A power is written x**2."
)

func (c *compiler) unknown(name *syntax.Name) *syntax.Error {
	known := slices.Concat(slices.Collect(maps.Keys(builtins)), slices.Collect(maps.Keys(functions.Constants)), []string{"gamma"})
	for s := c.scope; s != nil && !name.NumPy; s = s.outer {
		known = slices.AppendSeq(known, maps.Keys(s.names))
	}
	advice := syntax.Suggest(name.Name, slices.DeleteFunc(known, func(other string) bool { return other == name.Name }))
	if slices.Contains(partsOfPoint, name.Name) && c.hasModel {
		advice = " A point has one: write here." + name.Name + "."
	} else if adviceOnNames[name.Name] != "" {
		advice = " " + adviceOnNames[name.Name]
	}
	if name.NumPy {
		return syntax.Errorf(name, "a script does not have np.%s.%s", name.Name, advice)
	}
	return syntax.Errorf(name, "the name %s is not defined.%s", name.Name, advice)
}

// set gives a name a value.
func (c *compiler) set(at syntax.Node, name string, v value) {
	s := c.scope
	target := s.names[name]
	switch {
	case s.depth == 0 && (v.kind == functionKind || (s == c.module && v.known)):
		s.names[name] = &variable{value: v, firstSet: at}
		return
	case target == nil, s.depth == 0 && (s == c.module || !target.hasKindOf(v)):
		target = &variable{value: c.holder(at, v), firstSet: at, mayBeUnset: s.depth > 0}
		if s.names[name] = target; target.mayBeUnset {
			target.setFlag = c.newSlot(at, numberKind).slot
			s.setFlags = append(s.setFlags, target.setFlag)
		}
	case v.kind == functionKind:
		syntax.Fail(at, "a function cannot be chosen within an if or a loop. Call it there instead.")
	case !target.hasKindOf(v):
		syntax.Fail(at, "%s is %s on line %d, and %s here. Within an if or a loop, a name must keep its kind.%s",
			name, target.value, target.firstSet.Where().Line, v, adviceOnMixing(target.value, v))
	case s.depth == 0:
		target.boolean = v.boolean
	}
	c.move(&target.value, v)
	if flag := target.setFlag; target.mayBeUnset {
		c.emit(func(m *machine) { m.numbers[flag] = 1 })
	}
}

func adviceOnMixing(a, b value) string {
	if (a.kind == numberKind && b.kind.isVector()) || (a.kind.isVector() && b.kind == numberKind) {
		return " Is a sum(…) missing? If you want a vector, 0 * gamma is one of zeros."
	}
	return ""
}
