// Package syntax reads a script, which is a small subset of Python, into a tree. Its errors are worded for a beginner.
//
// The tree is smaller than Python's: imports, docstrings and pass are checked and dropped, a += b is a = a + b,
// elif is an If in an Else, True and False are numbers, and np.sqrt is the name sqrt.
package syntax

// Pos is a place in the source. Both count from 1, and Column counts characters.
type Pos struct{ Line, Column int }

// Where makes every node that embeds a Pos a Node.
func (p Pos) Where() Pos { return p }

// Node is a statement or an expression.
type Node interface{ Where() Pos }

// File is a whole script. Its body has only Def and Assign statements.
type File struct{ Body []Stmt }

// Stmt is a statement.
type Stmt interface {
	Node
	stmt()
}

// The statements.
type (
	// Def defines a function.
	Def struct {
		Pos
		Name   string
		Params []Param
		Body   []Stmt
		Locals
	}
	// Return has a nil Value if it returns nothing.
	Return struct {
		Pos
		Value Expr
	}
	// Assign has several targets for a = b = 0. Each is a Name, or a Tuple of targets.
	Assign struct {
		Pos
		Targets []Expr
		Value   Expr
	}
	// If may have an empty Else.
	If struct {
		Pos
		Condition  Expr
		Then, Else []Stmt
	}
	// For counts through range(Start, Stop, Step). None of the three is nil.
	For struct {
		Pos
		Name              string
		Start, Stop, Step Expr
		Body              []Stmt
	}
	// While is a loop.
	While struct {
		Pos
		Condition Expr
		Body      []Stmt
	}
	// Break is always within a loop.
	Break struct{ Pos }
	// Continue is always within a loop.
	Continue struct{ Pos }
	// Discard is a call whose result is not kept.
	Discard struct {
		Pos
		Call *Call
	}
)

// Param is a function's argument. Default is nil if it has none.
type Param struct {
	Pos
	Name    string
	Default Expr
}

// Expr is an expression.
type Expr interface {
	Node
	expr()
}

// The expressions. An operator's Pos is that of its sign.
type (
	// Number is a literal.
	Number struct {
		Pos
		Value float64
	}
	// None is Python's None.
	None struct{ Pos }
	// Name has NumPy set if it was written after np., and then no name of the script's hides it.
	Name struct {
		Pos
		Name  string
		NumPy bool
	}
	// Unary has the Op -, +, ~ or not.
	Unary struct {
		Pos
		Op      string
		Operand Expr
	}
	// Binary has the Op +, -, *, /, **, //, %, @, & or |.
	Binary struct {
		Pos
		Op          string
		Left, Right Expr
	}
	// Logical has the Op and, or or. As in Python, its value is one of its operands.
	Logical struct {
		Pos
		Op          string
		Left, Right Expr
	}
	// Compare is a chain, such as a < b <= c, with one more operand than it has Ops: <, <=, >, >=, == or !=.
	Compare struct {
		Pos
		Ops      []string
		Operands []Expr
	}
	// Conditional is Then if Condition else Else.
	Conditional struct {
		Pos
		Condition, Then, Else Expr
	}
	// Call has its positional arguments first.
	Call struct {
		Pos
		Function Expr
		Args     []Arg
	}
	// Attribute is Of.Name.
	Attribute struct {
		Pos
		Of   Expr
		Name string
	}
	// Index is Of[At].
	Index struct {
		Pos
		Of, At Expr
	}
	// Tuple is a, b.
	Tuple struct {
		Pos
		Items []Expr
	}
)

// Arg is an argument of a call. Name is empty unless it is given as name=value.
type Arg struct {
	Name  string
	Value Expr
}

func (*Def) stmt()      {}
func (*Return) stmt()   {}
func (*Assign) stmt()   {}
func (*If) stmt()       {}
func (*For) stmt()      {}
func (*While) stmt()    {}
func (*Break) stmt()    {}
func (*Continue) stmt() {}
func (*Discard) stmt()  {}

func (*Number) expr()      {}
func (*None) expr()        {}
func (*Name) expr()        {}
func (*Unary) expr()       {}
func (*Binary) expr()      {}
func (*Logical) expr()     {}
func (*Compare) expr()     {}
func (*Conditional) expr() {}
func (*Call) expr()        {}
func (*Attribute) expr()   {}
func (*Index) expr()       {}
func (*Tuple) expr()       {}

// Function returns the script's function of that name, or nil. As in Python, the last definition stands.
func (f *File) Function(name string) (found *Def) {
	for _, s := range f.Body {
		if def, is := s.(*Def); is && def.Name == name {
			found = def
		}
	}
	return found
}
