package syntax

import (
	"slices"
	"strings"
)

// statement reads a line, with its block if it has one. It may yield no statement, or several.
func (p *parser) statement() []Stmt {
	t := p.peek()
	switch {
	case t.kind == indentToken:
		Fail(t, "this line is indented further than the one above, which opens no block. Line it up, or end that line with a colon.")
	case t.is("def"):
		return []Stmt{p.def()}
	case t.is("if"):
		return []Stmt{p.branch()}
	case t.is("for"):
		return []Stmt{p.forLoop()}
	case t.is("while"):
		return []Stmt{&While{p.next().Pos, p.expression(), p.loopBody(t)}}
	case t.is("else", "elif"):
		Fail(t, "this %s has no if. It must come straight after the block of an if, and be indented like that if.", t.text)
	}
	return p.simpleStatements()
}

func (p *parser) block(opener token) (body []Stmt) {
	defer p.nest()()
	if opener.is("else") && p.peek().is("if") {
		Fail(opener, "Python writes else if as elif.")
	}
	p.expect(":", "to end this "+opener.text)
	if p.peek().kind != newlineToken {
		return p.simpleStatements()
	}
	p.next()
	if p.next().kind != indentToken {
		Fail(opener, "nothing belongs to this %s. Indent the lines below it by four spaces.", opener.text)
	}
	for p.peek().kind != dedentToken {
		body = append(body, p.statement()...)
	}
	p.next()
	return body
}

func (p *parser) loopBody(opener token) []Stmt {
	p.loops++
	defer func() { p.loops-- }()
	return p.block(opener)
}

func (p *parser) def() *Def {
	opener := p.next()
	def := &Def{Pos: opener.Pos, Name: p.name("the function's name").text}
	p.expect("(", "after the function's name")
	for !p.accept(")") {
		def.Params = append(def.Params, p.param(def.Params))
		if !p.peek().is(")") {
			p.expect(",", "between arguments")
		}
	}
	if p.accept("->") {
		p.skipAnnotation()
	}
	loops, inFunction := p.loops, p.inFunction
	p.loops, p.inFunction = 0, true
	def.Body = p.block(opener)
	def.Locals = localsOf(def.Body)
	p.loops, p.inFunction = loops, inFunction
	return def
}

func (p *parser) param(earlier []Param) Param {
	name := p.name("an argument's name")
	param := Param{Pos: name.Pos, Name: name.text}
	if slices.ContainsFunc(earlier, func(other Param) bool { return other.Name == param.Name }) {
		Fail(name, "two arguments are called %s.", name.text)
	}
	if p.accept(":") {
		p.skipAnnotation()
	}
	if p.accept("=") {
		param.Default = p.expression()
	} else if len(earlier) > 0 && earlier[len(earlier)-1].Default != nil {
		Fail(name, "%s has no default value, so it must come before the arguments that have one.", name.text)
	}
	return param
}

func (p *parser) branch() *If {
	opener := p.next()
	branch := &If{Pos: opener.Pos, Condition: p.expression(), Then: p.block(opener)}
	if p.peek().is("elif") {
		branch.Else = []Stmt{p.branch()}
	} else if p.peek().is("else") {
		branch.Else = p.block(p.next())
	}
	return branch
}

func (p *parser) forLoop() *For {
	const form = "a for loop counts through a range, as in: for i in range(10):"
	opener := p.next()
	if p.peek().kind != nameToken || !p.ahead(1).is("in") {
		Fail(opener, form)
	}
	loop := &For{Pos: opener.Pos, Name: p.name("a name").text, Start: &Number{opener.Pos, 0}, Step: &Number{opener.Pos, 1}}
	p.next()
	if !p.accept("range") || !p.accept("(") {
		Fail(opener, form)
	}
	args := p.arguments()
	if len(args) == 0 || len(args) > 3 || args[len(args)-1].Name != "" {
		Fail(opener, "range takes one to three numbers: range(stop), or range(start, stop, step).")
	}
	bounds := []*Expr{&loop.Start, &loop.Stop, &loop.Step}
	if len(args) == 1 {
		bounds = bounds[1:]
	}
	for i, arg := range args {
		*bounds[i] = arg.Value
	}
	loop.Body = p.loopBody(opener)
	return loop
}

func (p *parser) atLineEnd() bool { return p.peek().kind == newlineToken || p.peek().is(";") }

func (p *parser) simpleStatements() (body []Stmt) {
	for {
		if s := p.simpleStatement(); s != nil {
			body = append(body, s)
		}
		if !p.atLineEnd() {
			panic(p.unexpected("the end of the line"))
		}
		if p.accept(";"); p.peek().kind == newlineToken {
			p.next()
			return body
		}
	}
}

// simpleStatement returns nil for one that does nothing.
func (p *parser) simpleStatement() Stmt {
	t := p.peek()
	switch {
	case t.kind == nameToken && isKeyword(t.text) && p.ahead(1).is("="):
		panic(keywordAsName(t))
	case t.kind == textToken, t.is("pass"):
		p.next()
		return nil
	case t.is("import", "from"):
		p.imports()
		return nil
	case t.is("break", "continue") && p.loops == 0:
		Fail(t, "%s works only inside a loop.", t.text)
	case p.accept("break"):
		return &Break{t.Pos}
	case p.accept("continue"):
		return &Continue{t.Pos}
	case p.accept("return"):
		if !p.inFunction {
			Fail(t, "this return is outside any function. Indent it like the lines above it.")
		}
		if p.atLineEnd() {
			return &Return{Pos: t.Pos}
		}
		return &Return{t.Pos, p.expressions()}
	}
	return p.assignment()
}

func (p *parser) assignment() Stmt {
	start := p.peek()
	if p.ahead(1).is("<") && p.ahead(2).is("-") {
		Fail(start, "Python gives a name its value with =, and not with <-.")
	}
	value := p.expressions()
	if _, isName := value.(*Name); isName && p.accept(":") {
		p.skipAnnotation()
	}
	if p.peek().is("+=", "-=", "*=", "/=", "**=", "//=", "%=", "&=", "|=") {
		sign := p.next()
		if _, isTuple := checkTarget(value).(*Tuple); isTuple {
			Fail(sign, "%s changes one name at a time.", sign.text)
		}
		return &Assign{start.Pos, []Expr{value}, &Binary{sign.Pos, strings.TrimSuffix(sign.text, "="), value, p.expressions()}}
	}
	var targets []Expr
	for p.accept("=") {
		targets = append(targets, checkTarget(value))
		value = p.expressions()
	}
	call, isCall := value.(*Call)
	switch {
	case targets != nil:
		return &Assign{start.Pos, targets, value}
	case start.kind == nameToken && p.peek().kind == nameToken && p.ahead(1).is("="):
		Fail(start, "a name cannot have a space in it. Write %s_%s.", start.text, p.peek().text)
	case !p.atLineEnd():
		panic(p.unexpected("= or the end of the line"))
	case !isCall:
		Fail(start, "this line works something out, and does nothing with it. Keep it with name = …, or return it. To carry a long line on, put it in brackets.")
	}
	return &Discard{start.Pos, call}
}

func checkTarget(target Expr) Expr {
	switch t := target.(type) {
	case *Tuple:
		for _, item := range t.Items {
			checkTarget(item)
		}
	case *Index:
		Fail(t, "one element of a vector cannot be set. Make a new vector: v + change * unit(i) moves element i alone.")
	case *Attribute:
		Fail(t, "nothing can change a point. Make a new one with at(…).")
	case *Name:
		if t.NumPy {
			Fail(t, "np.%s cannot be set.", t.Name)
		}
	default:
		Fail(t, "only a name can stand on the left of =. To compare, write ==.")
	}
	return target
}

func (p *parser) imports() {
	opener := p.next()
	module := p.name("a module's name").text
	for p.accept(".") {
		module += "." + p.name("a module's name").text
	}
	switch {
	case opener.is("import") && module == "numpy":
		if p.accept("as") {
			p.numpy = append(p.numpy, p.name("a name for NumPy").text)
		}
	case opener.is("from") && module == "gradlab.script":
		p.expect("import", "after the module's name")
		for p.peek().is("*", ",", "(", ")") || (p.peek().kind == nameToken && !p.peek().is("as")) {
			p.next()
		}
	default:
		Fail(opener, "a script cannot import %s in this way: only `from gradlab.script import *` and `import numpy as np` are allowed. "+
			"sqrt, exp, log and the other functions need no import.", module)
	}
}
