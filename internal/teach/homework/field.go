// Package homework has the answers that an exercise takes, the file in which a student hands them in, and their marking.
// A lesson's page and gradlab mark use the same Marker.
package homework

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
)

// Kind is what an answer is.
type Kind string

// An answer is always text: a choice's words, a number as it was typed, a curve's pairs γ:v, or a script's source.
const (
	Choice Kind = "choice"
	Number Kind = "number"
	Curve  Kind = "curve"
	Script Kind = "script"
)

// Field is the part of an exercise that takes an answer. All of it is public, but for the Key.
type Field struct {
	// ID is unique in its lesson. Answers are filed under it, so exercises may be reordered.
	ID     string
	Kind   Kind
	Points float64
	// Wording changes when the question does. See WordingOf.
	Wording string
	Choices []string `json:",omitempty"`
	// Dataset is the challenge's data set on which a curve or a script is scored, if it is.
	Dataset string `json:",omitempty"`
	// Start is the script that a student is given.
	Start string `json:",omitempty"`
	// Key is nil wherever it is withheld.
	Key *Key `json:",omitempty"`
}

// Key is what an answer is marked against.
type Key struct {
	Choice            string
	Number, Tolerance float64
	// Task names the sampler that a script must be, if any.
	Task string
	// Bar is the score to reach on the Dataset, as a multiple of the challenge's rival's.
	Bar float64
}

// WordingOf is a digest of the question as a student sees it. Nothing of the Key goes in, so that no guess can be
// tried against it. Hand-in files keep it: to change how it is made is to call every exercise changed.
func (f Field) WordingOf(task string) string {
	digest := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", oneLine(task), f.Kind, slices.Sorted(slices.Values(f.Choices)), f.Dataset))
	return hex.EncodeToString(digest[:4])
}
