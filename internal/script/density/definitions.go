package density

import "gradlab/internal/script/syntax"

// function is a definition, with the values that its defaults had there.
type function struct {
	*syntax.Def
	// outer is the function that it is defined in, if any.
	outer    *function
	defaults variables
	// names are its arguments', and locals has those and all that it assigns to.
	names  []string
	locals map[string]bool
}

func (t *tracer) define(def *syntax.Def, vars variables) {
	f := &function{Def: def, defaults: variables{}, locals: map[string]bool{}}
	if len(t.calls) > 0 {
		f.outer = t.calls[len(t.calls)-1].function
	}
	t.spend(f.noteLocals(def.Body) + len(def.Params))
	for _, p := range def.Params {
		f.names, f.locals[p.Name] = append(f.names, p.Name), true
		if p.Default != nil {
			f.defaults[p.Name] = t.evaluate(p.Default, vars)
		}
	}
	vars[def.Name] = value{function: f}
}

// noteLocals returns how many statements it has read.
func (f *function) noteLocals(body []syntax.Stmt) (read int) {
	for _, s := range body {
		switch s := s.(type) {
		case *syntax.Def:
			f.locals[s.Name] = true
		case *syntax.Assign:
			f.noteTargets(s.Targets)
		case *syntax.If:
			read += f.noteLocals(s.Then) + f.noteLocals(s.Else)
		case *syntax.For:
			f.locals[s.Name] = true
			read += f.noteLocals(s.Body)
		case *syntax.While:
			read += f.noteLocals(s.Body)
		}
	}
	return read + len(body)
}

func (f *function) noteTargets(targets []syntax.Expr) {
	for _, target := range targets {
		if tuple, is := target.(*syntax.Tuple); is {
			f.noteTargets(tuple.Items)
		} else {
			f.locals[target.(*syntax.Name).Name] = true
		}
	}
}
