package templates

import "context"

// Role is what the reader of a page is to the class.
type Role int

// The roles. Alone is that of the one user where there is no class, and a Stranger has not joined it.
// A Watcher reads the one page of gradlab watch.
const (
	Alone Role = iota
	Teacher
	Student
	Stranger
	Watcher
)

func (r Role) inCharge() bool { return r == Alone || r == Teacher }

type roleKey struct{}

// WithRole returns the context to render a page in. Without it, the reader is Alone.
func WithRole(ctx context.Context, role Role) context.Context {
	return context.WithValue(ctx, roleKey{}, role)
}

func roleOf(ctx context.Context) Role {
	role, _ := ctx.Value(roleKey{}).(Role)
	return role
}
