// Package account says who a user is, and how much they may use.
package account

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"strings"
)

// User is whoever makes a request. The zero value is the teacher, or the one user of a server without a class.
type User struct {
	// ID owns runs and data. Account is what quotas and shares of the cores go by: the ID for a browser,
	// and the address for scripts that keep no cookie.
	ID, Account string
	Quota       Quota
}

// Teacher says whether the user comes first.
func (u User) Teacher() bool { return u.ID == "" }

// Quota is what an account may use. Zero is no limit.
type Quota struct {
	// Runs and Memory are for runs that are under way or waiting, and Disk is for all runs.
	Runs, Memory, Disk int
	// Datasets and DataBytes are for all its data sets, and FileBytes for one file.
	Datasets, DataBytes, FileBytes int
	// Sockets and Requests are at one time. Only costly requests count.
	Sockets, Requests int
}

// MiB is the unit of quotas on bytes.
const MiB = 1 << 20

// A student's quota holds a sweep with room to spare. Scripts at one address may be a whole lab's.
var (
	StudentQuota = Quota{Runs: 12, Memory: 256 * MiB, Disk: 2048 * MiB, Datasets: 10, DataBytes: 50 * MiB, FileBytes: 5e6, Sockets: 24, Requests: 6}
	ScriptsQuota = Quota{Runs: 128, Memory: 1024 * MiB, Disk: 16384 * MiB, Datasets: 100, DataBytes: 500 * MiB, FileBytes: 5e6, Sockets: 256, Requests: 128}
)

// ScriptsAt begins the account of the scripts at an address.
const ScriptsAt = "scripts at "

// Stored returns the user that a stored owner and account stand for.
func Stored(id, account string) User {
	switch {
	case id == "":
		return User{}
	case strings.HasPrefix(account, ScriptsAt):
		return User{id, account, ScriptsQuota}
	}
	return User{id, account, StudentQuota}
}

// OverQuota is a refusal that says what to do about it.
type OverQuota string

func (o OverQuota) Error() string { return string(o) }

// Check returns an OverQuota with the reason if wanted passes a limit.
func Check(wanted, limit int, reason string, args ...any) error {
	if limit > 0 && wanted > limit {
		return OverQuota(fmt.Sprintf(reason, args...))
	}
	return nil
}

// Hash is what is stored of a secret.
func Hash(secret string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(secret))) }

// Matches says whether a secret has a hash.
func Matches(secret, hash string) bool {
	return secret != "" && subtle.ConstantTimeCompare([]byte(Hash(secret)), []byte(hash)) == 1
}
