package homework

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"
	"unicode/utf8"
)

// The hand-in file, which web/static/js/handin.js writes. Files of every version must go on opening.
const (
	format  = "gradlab-homework"
	version = 1
	// MostBytes holds some dozens of scripts of the greatest length.
	MostBytes = 1 << 20
)

// HandIn is a student's file. It has no marks, and anything else that is put in it is not read.
type HandIn struct {
	Name      string `json:"name"`
	StudentID string `json:"student_id"`
	// Saved is by the student's own clock.
	Saved   string   `json:"saved"`
	Answers []Answer `json:"answers"`
}

// Answer is to one exercise.
type Answer struct {
	Lesson   string `json:"lesson"`
	Exercise string `json:"exercise"`
	// Wording is the Field's when it was answered.
	Wording string `json:"wording"`
	Text    string `json:"answer"`
}

func (a Answer) place() string { return a.Lesson + "/" + a.Exercise }

// ErrOtherFile is for a file with no sign of ever having been a hand-in.
var ErrOtherFile = errors.New("it is not a file of answers from gradlab")

// ReadHandIn reads no more than MostBytes. An error says what is wrong with the file.
func ReadHandIn(r io.Reader) (HandIn, error) {
	text, err := io.ReadAll(io.LimitReader(r, MostBytes+1))
	text = bytes.TrimPrefix(text, []byte("\ufeff")) // which Notepad may add
	switch {
	case err != nil:
		return HandIn{}, err
	case len(text) > MostBytes && !bytes.Contains(text, []byte(format)):
		return HandIn{}, ErrOtherFile
	case len(text) > MostBytes:
		return HandIn{}, errors.New("it is over 1 MiB, which is more than a file of answers may be")
	}
	var head struct {
		Format  string
		Version int
	}
	err = json.Unmarshal(text, &head)
	switch {
	case len(bytes.TrimSpace(text)) == 0:
		return HandIn{}, errors.New("it is empty")
	case !bytes.Contains(text, []byte(format)), err == nil && head.Format != format:
		return HandIn{}, ErrOtherFile
	case err != nil:
		return HandIn{}, damage(err)
	case head.Version > version:
		return HandIn{}, fmt.Errorf("it is of version %d, from a later gradlab than this", head.Version)
	case head.Version < 1:
		return HandIn{}, errors.New("it has no version")
	case !utf8.Valid(text):
		return HandIn{}, errors.New("it is not UTF-8")
	}
	var h HandIn
	if err := json.Unmarshal(text, &h); err != nil {
		return HandIn{}, damage(err)
	}
	return h.tidied(), h.check()
}

func damage(err error) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return fmt.Errorf("its %s is not of the kind that gradlab writes", quoted(wrong.Field))
	}
	return errors.New("it is cut short, or has been edited so that it is no longer JSON")
}

func (h HandIn) check() error {
	if h.Answers == nil {
		return errors.New("it has no list of answers")
	}
	seen := map[string]bool{}
	for _, a := range h.Answers {
		if seen[a.place()] {
			return fmt.Errorf("it has two answers to %s", quoted(a.place()))
		}
		seen[a.place()] = true
	}
	return nil
}

func (h HandIn) tidied() HandIn {
	const longestName = 100
	h.Name, h.StudentID = clipped(oneLine(h.Name), longestName), clipped(oneLine(h.StudentID), longestName)
	saved, err := time.Parse(time.RFC3339, h.Saved)
	if h.Saved = ""; err == nil {
		h.Saved = saved.UTC().Format(time.RFC3339)
	}
	return h
}
