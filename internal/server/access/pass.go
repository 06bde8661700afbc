package access

import (
	"crypto/rand"
	"regexp"
	"strings"

	"gradlab/internal/account"
)

// A pass is an identity, a dot and a signature. The identity is a random secret, which alone says who the holder is.
// The signature says that they have entered the present code.
var passForm = regexp.MustCompile(`^[A-Z2-7]{26,}\.[0-9a-f]{32}$`)

// IsPass tells a pass, under whatever code, from other tokens such as a run's.
func IsPass(token string) bool { return passForm.MatchString(token) }

func identityOf(pass string) string {
	identity, _, _ := strings.Cut(pass, ".")
	return identity
}

// Issue returns a pass for a student who has entered the code. Given a pass from an earlier code, it keeps their identity.
func (c *Class) Issue(earlier string) string {
	identity := rand.Text()
	if IsPass(earlier) {
		identity = identityOf(earlier)
	}
	return identity + "." + c.sign("pass", identity+plain(c.Code))
}

// Admits says whether this class issued a pass under its present code.
func (c *Class) Admits(pass string) bool { return same(pass, c.Issue(pass)) }

// Holder returns the student whom a pass stands for. It does not check the pass.
func Holder(pass string) account.User {
	id := account.Hash(identityOf(pass))[:24]
	return account.User{ID: id, Account: id, Quota: account.StudentQuota}
}
