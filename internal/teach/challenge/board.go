package challenge

import (
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"gradlab/internal/engine/sampler"
)

// The limits of a board.
const (
	MostEntries     = 300
	LongestNickname = 24
)

// Teacher is the account of the teacher, and of the one user of a server without a class.
const Teacher = ""

// Board has the entries for one data set. Its tags, and those of an Entry, are a stored format.
type Board struct {
	Entries []Entry `json:"entries"`
	// Barred has the nicknames that the teacher has removed, folded.
	Barred []string `json:"barred"`
}

// Entry is somebody's latest sampler.
type Entry struct {
	ID string `json:"id"`
	// Owner is an account.
	Owner    string `json:"owner"`
	Nickname string `json:"nickname"`
	Sampler
	// Attempts counts the samplers that have been entered in its place.
	Attempts int    `json:"attempts"`
	Result   Result `json:"result"`
}

// Stamp differs for each sampler that has been entered.
func (e Entry) Stamp() string { return fmt.Sprint(e.ID, "-", e.Attempts) }

// Named returns the entry that has a nickname, or an empty one.
func (b Board) Named(nickname string) Entry {
	for _, e := range b.Entries {
		if e.Nickname == nickname {
			return e
		}
	}
	return Entry{}
}

// fold is equal for nicknames that a reader would take for the same.
func fold(nickname string) string {
	return strings.Map(func(r rune) rune {
		if isVisible(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(nickname))
}

func isVisible(r rune) bool {
	return unicode.In(r, unicode.L, unicode.N, unicode.P, unicode.S, unicode.Mc) && !unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)
}

// Nickname tidies what was typed, or says why it will not do.
func Nickname(typed string) (string, error) {
	const joiner, nonJoiner = '\u200d', '\u200c' // emoji and some scripts need them
	nickname := norm.NFC.String(strings.Join(strings.Fields(typed), " "))
	_, isSampler := sampler.Find(fold(nickname))
	switch {
	case fold(nickname) == "":
		return "", errors.New("give a nickname, for the board to show")
	case utf8.RuneCountInString(nickname) > LongestNickname:
		return "", fmt.Errorf("a nickname has at most %d characters", LongestNickname)
	case strings.ContainsFunc(nickname, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Cf) && r != joiner && r != nonJoiner }):
		return "", errors.New("a nickname cannot have hidden characters")
	case isSampler:
		return "", errors.New("that is the name of a sampler; choose another nickname")
	}
	return nickname, nil
}

// Place returns the index of the entry that a new one would replace, or -1. A student has one entry. The teacher has
// one for each nickname, so that several people can share a machine.
func (b Board) Place(account string, nickname string) (int, error) {
	namesake := slices.IndexFunc(b.Entries, func(e Entry) bool { return fold(e.Nickname) == fold(nickname) })
	own := slices.IndexFunc(b.Entries, func(e Entry) bool { return e.Owner == account })
	if account == Teacher {
		own = namesake
	}
	switch {
	case namesake >= 0 && b.Entries[namesake].Owner != account:
		return 0, errors.New("somebody else has that nickname; choose another")
	case account != Teacher && slices.Contains(b.Barred, fold(nickname)):
		return 0, errors.New("the teacher has removed that nickname; choose another")
	case own < 0 && len(b.Entries) >= MostEntries:
		return 0, fmt.Errorf("this board is full, with %d entries; the teacher can clear it", MostEntries)
	}
	return own, nil
}

// Enter keeps the latest sampler and not the best, which would reward luck.
func (b *Board) Enter(account string, nickname string, made Sampler, result Result) error {
	place, err := b.Place(account, nickname)
	if err != nil {
		return err
	}
	if place < 0 {
		place, b.Entries = len(b.Entries), append(b.Entries, Entry{ID: rand.Text(), Owner: account})
	}
	e := &b.Entries[place]
	e.Nickname, e.Sampler, e.Result = nickname, made, result
	e.Attempts++
	return nil
}

// The reasons that an entry cannot be removed.
var (
	ErrNoEntry  = errors.New("the board has no such entry; it may have been removed")
	ErrNotYours = errors.New("only its owner or the teacher may remove an entry")
)

// Remove bars the nickname if it was not the account's own.
func (b *Board) Remove(account string, id string) error {
	place := slices.IndexFunc(b.Entries, func(e Entry) bool { return e.ID == id })
	if place < 0 {
		return ErrNoEntry
	}
	if e := b.Entries[place]; e.Owner != account {
		if account != Teacher {
			return ErrNotYours
		}
		b.Barred = append(b.Barred, fold(e.Nickname))
	}
	b.Entries = slices.Delete(b.Entries, place, place+1)
	return nil
}
