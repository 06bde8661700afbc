package outside

import (
	"fmt"
)

// Fault is the kind of a Refusal.
type Fault int

// The faults.
const (
	// Wrong: the batch itself is, whenever it comes.
	Wrong Fault = iota
	// Unknown: the run has no such entry.
	Unknown
	// Gap: draws before it are missing.
	Gap
	// Conflict: it contradicts what came before, or the run takes no more.
	Conflict
)

// Refusal says why a batch was not taken. Nothing of such a batch is kept.
type Refusal struct {
	Fault  Fault
	Reason string
	// Iterations counts those that the chain has, after a Gap.
	Iterations int
}

func (r *Refusal) Error() string { return r.Reason }

// Refuse returns a Refusal.
func Refuse(fault Fault, format string, args ...any) error {
	return &Refusal{Fault: fault, Reason: fmt.Sprintf(format, args...)}
}
