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
	t.spend(def.Statements + len(def.Params))
	for name := range def.Assigned {
		f.locals[name] = true
	}
	for _, p := range def.Params {
		f.names, f.locals[p.Name] = append(f.names, p.Name), true
		if p.Default != nil {
			f.defaults[p.Name] = t.evaluate(p.Default, vars)
		}
	}
	vars[def.Name] = value{function: f}
}
