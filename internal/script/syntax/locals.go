package syntax

// Locals is what both compilers need to know of a function's body before they go through it.
type Locals struct {
	// Assigned has the statements that set each name. Python makes these names local to the whole function.
	Assigned map[string][]Stmt
	// Statements counts the body's, without those within a function that it defines.
	Statements int
}

func localsOf(body []Stmt) Locals {
	l := Locals{Assigned: map[string][]Stmt{}}
	l.noteBlock(body)
	return l
}

func (l *Locals) noteBlock(body []Stmt) {
	l.Statements += len(body)
	for _, statement := range body {
		switch s := statement.(type) {
		case *Assign:
			l.noteTargets(s.Targets, s)
		case *Def:
			l.note(s.Name, s)
		case *For:
			l.note(s.Name, s)
			l.noteBlock(s.Body)
		case *While:
			l.noteBlock(s.Body)
		case *If:
			l.noteBlock(s.Then)
			l.noteBlock(s.Else)
		}
	}
}

func (l *Locals) noteTargets(targets []Expr, at Stmt) {
	for _, target := range targets {
		if tuple, is := target.(*Tuple); is {
			l.noteTargets(tuple.Items, at)
		} else {
			l.note(target.(*Name).Name, at)
		}
	}
}

func (l *Locals) note(name string, at Stmt) { l.Assigned[name] = append(l.Assigned[name], at) }
