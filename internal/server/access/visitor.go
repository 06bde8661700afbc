// Package access says who a visitor is: it holds a class's join code, its passes and the limit on guesses.
package access

import (
	"context"

	"gradlab/internal/account"
)

// Visitor is a user in the course of one request. The zero value is the one user of a server without a class.
type Visitor struct {
	account.User
	// Classroom says that the server has a class, and Stranger that the visitor has not joined it.
	Classroom, Stranger bool
	// Pass is what a student shows to be known again. Token is whatever the request gave as its bearer token.
	Pass, Token string
}

// Owns says whether a run is the visitor's own, or one whose token they have.
func (v Visitor) Owns(owner, tokenHash string) bool {
	return v.ID == owner || account.Matches(v.Token, tokenHash)
}

// Controls says whether the visitor may change a run.
func (v Visitor) Controls(owner, tokenHash string) bool {
	return v.Teacher() || v.Owns(owner, tokenHash)
}

type visitorKey struct{}

// With attaches a visitor to a request's context.
func With(ctx context.Context, v Visitor) context.Context {
	return context.WithValue(ctx, visitorKey{}, v)
}

// VisitorOf is the inverse of With. A context that has none gives a stranger, who may do nothing.
func VisitorOf(ctx context.Context) Visitor {
	if v, ok := ctx.Value(visitorKey{}).(Visitor); ok {
		return v
	}
	return Stranger
}

// Stranger has not joined the class.
var Stranger = Visitor{User: account.User{ID: "stranger"}, Classroom: true, Stranger: true}
