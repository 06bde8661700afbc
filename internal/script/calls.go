package script

import (
	"slices"

	"gradlab/internal/phrase"
	"gradlab/internal/script/syntax"
)

// function is one of the script's, or without a def one of the builtins.
type function struct {
	name string
	def  *syntax.Def
	home *scope
	// defaults has the values of the arguments that have one, as they were where it was defined.
	defaults map[string]value
}

func (f *function) takes(name string) bool {
	return slices.ContainsFunc(f.def.Params, func(p syntax.Param) bool { return p.Name == name })
}

type argument struct {
	// name is empty for one that is given by its place.
	name  string
	value value
}

func (c *compiler) define(def *syntax.Def) {
	if c.scope.depth > 0 {
		syntax.Fail(def, "a function cannot be defined within an if or a loop. Move it above.")
	}
	f := &function{def.Name, def, c.scope, map[string]value{}}
	for _, param := range def.Params {
		if param.Default != nil {
			f.defaults[param.Name] = c.snapshot(param, c.expression(param.Default)).shared()
		}
	}
	c.set(def, def.Name, value{kind: functionKind, function: f})
}

func (c *compiler) call(call *syntax.Call) value {
	callee := c.expression(call.Function)
	if callee.kind != functionKind {
		switch called := call.Function.(type) {
		case *syntax.Attribute:
			syntax.Fail(call, "%s is %s, and not a function. Leave out the brackets; or to multiply, write * before them.", called.Name, callee)
		case *syntax.Name:
			syntax.Fail(call, "%s is %s, and not a function. To multiply, write * before the bracket.", called.Name, callee)
		}
		syntax.Fail(call, "this is %s, and not a function. To multiply, write * before the bracket.", callee)
	}
	if f := callee.function; f.def == nil && f.name == "sum" && len(call.Args) == 1 && call.Args[0].Name == "" {
		return c.sumOf(call.Args[0].Value)
	}
	var args []argument
	for _, arg := range call.Args {
		args = append(args, argument{arg.Name, c.expression(arg.Value)})
	}
	if callee.function.def == nil {
		return c.builtin(call, callee.function.name, args)
	}
	return c.inline(call, callee.function, args)
}

// inline compiles a function's body in the place of a call.
func (c *compiler) inline(at syntax.Node, f *function, args []argument) value {
	for s := c.scope; s != c.module; s = s.caller {
		if s.function.def == f.def {
			syntax.Fail(at, "%s leads to a call of itself. A script has no recursion: use a loop.", f.name)
		}
	}
	s := &scope{names: map[string]*variable{}, outer: f.home, caller: c.scope, function: f, call: at}
	c.scope = s
	for i, v := range match(at, f, args) {
		param := f.def.Params[i]
		c.count(param)
		if f.def.Assigned[param.Name] == nil { // so it needs no copy
			s.names[param.Name] = &variable{value: v, firstSet: param}
			continue
		}
		if v.read != nil {
			*v.read = true
		}
		c.set(param, param.Name, v)
	}
	c.block(f.def.Body)
	c.scope = s.caller
	return c.leave(s)
}

// match returns the value of each of a function's arguments.
func match(at syntax.Node, f *function, args []argument) []value {
	params := f.def.Params
	values, given := make([]value, len(params)), make([]bool, len(params))
	for place, arg := range args {
		if arg.name != "" {
			place = slices.IndexFunc(params, func(p syntax.Param) bool { return p.Name == arg.name })
		}
		switch {
		case place < 0:
			syntax.Fail(at, "%s has no argument called %s.", f.name, arg.name)
		case place >= len(params):
			syntax.Fail(at, "%s takes %s, but is given %d.", f.name, phrase.Counted(len(params), "argument"), len(args))
		case given[place]:
			syntax.Fail(at, "%s is given %s twice.", f.name, arg.name)
		}
		values[place], given[place] = arg.value, true
	}
	for place, param := range params {
		if given[place] {
			continue
		}
		if param.Default == nil {
			syntax.Fail(at, "%s is given no value for %s. It takes %s.", f.name, param.Name, phrase.Counted(len(params), "argument"))
		}
		values[place] = f.defaults[param.Name]
	}
	return values
}

func (c *compiler) returnStatement(r *syntax.Return) {
	var v value
	if r.Value != nil {
		v = c.expression(r.Value)
	}
	s := c.scope
	if s.result == nil {
		s.result, s.firstReturn = new(c.holder(r, v)), r
	}
	if !s.result.hasKindOf(v) {
		syntax.Fail(r, "%s returns %s here, but %s on line %d.", s.function.name, v, s.result, s.firstReturn.Where().Line)
	}
	c.move(s.result, v)
	if body := s.function.def.Body; r != body[len(body)-1] {
		c.jump(&s.end)
	}
	s.unreachable = true
}

// leave ends a call, and returns its result.
func (c *compiler) leave(s *scope) value {
	def, result := s.function.def, value{}
	c.lastReturn = def
	if s.result != nil {
		result, c.lastReturn = *s.result, s.firstReturn
	}
	if !s.unreachable && result.kind != noneKind {
		c.emit(func(*machine) {
			syntax.Fail(def, "%s came to its end without a return. Every path through it needs one.", def.Name)
		})
	}
	c.place(&s.end)
	for _, flag := range s.setFlags { // for the next call
		c.emit(func(m *machine) { m.numbers[flag] = 0 })
	}
	if result.spare = true; result.kind.isVector() {
		result.returnedBy = s
	}
	return result
}
