package access

import (
	"cmp"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"

	"gradlab/internal/account"
	"gradlab/internal/store"
)

// Class holds a classroom's secrets. They are kept in its settings, so that students stay joined across a restart.
type Class struct {
	Code, TeacherKey string
	secret           string
	guessers         *lru.Cache[string, *guesser]
}

var validCode = regexp.MustCompile(`^[^\p{C}]{1,64}$`)

// CheckCode refuses a join code that could not be typed.
func CheckCode(code string) error {
	if !validCode.MatchString(code) || plain(code) == "" {
		return errors.New("takes 1 to 64 printable characters, and not only spaces and hyphens")
	}
	return nil
}

// OpenClass reads the class's secrets, or makes them. A code that is given replaces the one that was kept.
func OpenClass(settings store.Settings, code string, newTeacherKey bool) (c *Class, err error) {
	const mostAddresses = 1 << 14
	setting := func(name, fresh string, replace bool) string {
		if replace {
			err = errors.Join(err, settings.SetSetting(name, fresh))
		}
		value, failure := settings.Setting(name, fresh)
		err = errors.Join(err, failure)
		return value
	}
	c = &Class{
		Code:       setting("join code", cmp.Or(code, newCode()), code != ""),
		TeacherKey: setting("teacher key", rand.Text(), newTeacherKey),
		secret:     setting("secret", rand.Text(), false),
	}
	c.guessers, _ = lru.New[string, *guesser](mostAddresses) // only a size below 1 fails
	return c, err
}

// newCode leaves out the characters that look alike from the back of a hall.
func newCode() (code string) {
	for len(code) < 8 {
		code += strings.NewReplacer("I", "", "O", "", "2", "", "5", "").Replace(rand.Text())
	}
	return code[:4] + "-" + code[4:8]
}

// plain ignores case, hyphens and spaces.
func plain(code string) string {
	return strings.ToUpper(strings.NewReplacer("-", "", " ", "").Replace(code))
}

// Guessable says whether the code is short enough to be found by trying, even at the limited rate.
func (c *Class) Guessable() bool { return len(plain(c.Code)) < 6 }

func (c *Class) sign(purpose, text string) string {
	mac := hmac.New(sha256.New, []byte(c.secret))
	fmt.Fprintf(mac, "%s %q", purpose, text)
	return fmt.Sprintf("%.16x", mac.Sum(nil))
}

func same(given, secret string) bool { return account.Matches(given, account.Hash(secret)) }

// IsTeacher checks the teacher's key.
func (c *Class) IsTeacher(key string) bool { return same(key, c.TeacherKey) }

// Invitation stands for the code in its QR. It cannot be guessed, so it needs no limit that a prankster could use up.
func (c *Class) Invitation() string { return c.sign("invitation", plain(c.Code)) }

// Invites checks an Invitation.
func (c *Class) Invites(invitation string) bool { return same(invitation, c.Invitation()) }

// Tag tells this class from others on the same host. It is no secret, and outlasts a new code or teacher's key.
func (c *Class) Tag() string { return c.sign("tag", "")[:8] }

// Ballot stands for an account in one round of one poll. It differs in every other, so votes cannot be linked.
func (c *Class) Ballot(account, lesson string, round int) string {
	return c.sign("ballot", fmt.Sprintf("%q %q %d", account, lesson, round))
}
