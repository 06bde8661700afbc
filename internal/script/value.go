package script

import (
	"slices"
	"strings"

	"gradlab/internal/engine/model"
)

type kind int

const (
	noneKind kind = iota
	numberKind
	// The two kinds of vector have different coordinates, and usually different lengths.
	likeW
	likeX
	pointKind
	tupleKind
	functionKind
)

func (k kind) isVector() bool { return k == likeW || k == likeX }

func (k kind) length(m *model.Model) int {
	if k == likeX {
		return m.N()
	}
	return m.Rank()
}

// value is what the compiler knows of an expression's result.
type value struct {
	kind kind
	// slot is the place of a number, a vector or a point among the machine's.
	slot int
	// known marks a number that is the same at every step.
	known  bool
	number float64
	// steady marks a value that depends on nothing but δ, gamma and constants. It is worked out only when δ changes.
	steady bool
	// boolean marks the result of a comparison.
	boolean bool
	// spare marks a slot that nothing else will read, so that an instruction may overwrite it or take its memory.
	spare bool
	// read, if it is there, is set once the value is used.
	read *bool
	// returnedBy is the call whose vector this is, or has as a term. An error may then point there.
	returnedBy *scope
	// pending is there in the place of a slot, for a product that is not yet worked out.
	pending  *product
	origin   *origin
	items    []value
	function *function
}

func (v value) String() string {
	if v.kind != tupleKind {
		return map[kind]string{
			noneKind: "nothing", numberKind: "a number", likeW: "a vector", likeX: "a vector like x", pointKind: "a point", functionKind: "a function",
		}[v.kind]
	}
	var items []string
	for _, item := range v.items {
		items = append(items, item.String())
	}
	return "(" + strings.Join(items, ", ") + ")"
}

// shared returns the value as something that may be read again.
func (v value) shared() value {
	v.spare = false
	items := v.items
	v.items = nil
	for _, item := range items {
		v.items = append(v.items, item.shared())
	}
	return v
}

func (v value) hasKindOf(other value) bool {
	return v.kind == other.kind && slices.EqualFunc(v.items, other.items, value.hasKindOf)
}

// origin is a set of the calls of at() that a point may come from. If the gradient of any of their points is read,
// they all compute it along with f, which reads U once and not twice.
type origin struct {
	mergedInto   *origin
	gradientRead bool
}

func (o *origin) root() *origin {
	for o.mergedInto != nil {
		o = o.mergedInto
	}
	return o
}

func (o *origin) merge(other *origin) {
	if a, b := o.root(), other.root(); a != b {
		a.gradientRead, b.mergedInto = a.gradientRead || b.gradientRead, a
	}
}
