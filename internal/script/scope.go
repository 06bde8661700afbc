package script

import (
	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

// scope is the top of the script, or one call of a function.
type scope struct {
	names map[string]*variable
	// outer is where the function was defined, and caller is where it was called.
	outer, caller *scope
	function      *function
	call          syntax.Node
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
	wasRead  bool
	// A variable that is first set within an if or a loop has a slot that says whether that has happened.
	mayBeUnset bool
	setFlag    int
}

func (c *compiler) lookUp(name *syntax.Name) value {
	for s := c.scope; s != nil && !name.NumPy; s = s.outer {
		if v := s.names[name.Name]; v != nil {
			found := c.read(name, v)
			found.steady = found.steady || (s == c.module && c.inEntry)
			return found
		}
		if s.function != nil && s.function.def.Assigned[name.Name] != nil {
			panic(c.usedTooSoon(name, s))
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
	if v.wasRead = true; v.read != nil {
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

// set gives a name a value.
func (c *compiler) set(at syntax.Node, name string, v value) {
	s := c.scope
	target := s.names[name]
	neverChanges := s == c.module || (target == nil && len(s.function.def.Assigned[name]) == 1 && !s.function.takes(name))
	switch {
	case s.depth == 0 && (v.kind == functionKind || (v.steady && neverChanges)):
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
