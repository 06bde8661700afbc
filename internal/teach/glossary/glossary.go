// Package glossary defines each term and symbol once. The pages take their explanations from here.
package glossary

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/engine/sampler"
)

// Entry is one term, symbol or sampler.
type Entry struct {
	Term string `json:"term"`
	// Forms are the other ways to write it. A term may also take a plural s, or a capital.
	Forms []string `json:"forms"`
	// Meaning is plain text.
	Meaning string `json:"meaning"`
	// Lesson names the one that teaches it, if any.
	Lesson string `json:"-"`
	Kind   Kind   `json:"kind"`
	// Link leads to more about it.
	Link string `json:"link"`
}

// Kind says where pages explain an entry.
type Kind string

// An Everyday term has an ordinary sense too, so only the course's prose explains it. A Symbol is explained in formulas,
// and in text as well unless it is a Latin letter.
const (
	Term     Kind = "term"
	Everyday Kind = "everyday"
	Symbol   Kind = "symbol"
	Sampler  Kind = "sampler"
)

// All has the terms in alphabetical order, then the symbols and the samplers.
var All = gather()

func gather() []Entry {
	all := slices.Concat(courseTerms, furtherTerms)
	slices.SortFunc(all, func(a, b Entry) int { return strings.Compare(strings.ToLower(a.Term), strings.ToLower(b.Term)) })
	all = append(all, symbols...)
	for i, e := range all {
		all[i].Link = "/glossary#" + e.Anchor()
	}
	for _, d := range sampler.All {
		all = append(all, Entry{Term: d.Name, Forms: []string{}, Meaning: d.Summary, Kind: Sampler, Link: "/samplers/" + d.Name})
	}
	return all
}

// Version differs whenever the entries do, so that a browser can keep them.
var Version = fmt.Sprintf("%.6x", sha256.Sum256(fmt.Append(nil, All)))

var notInAnchors = regexp.MustCompile(`[ '–]+`)

// Anchor is the entry's id on the glossary's page.
func (e Entry) Anchor() string {
	return string(e.Kind) + "-" + notInAnchors.ReplaceAllString(e.Term, "-")
}

// Spellings has the term and its forms.
func (e Entry) Spellings() []string { return append([]string{e.Term}, e.Forms...) }

// entry takes the term and its forms with bars between them.
func entry(kind Kind, spellings, lesson, meaning string) Entry {
	all := strings.Split(spellings, "|")
	return Entry{Term: all[0], Forms: all[1:], Meaning: meaning, Lesson: lesson, Kind: kind}
}

func term(spellings, lesson, meaning string) Entry { return entry(Term, spellings, lesson, meaning) }

func everyday(spellings, lesson, meaning string) Entry {
	return entry(Everyday, spellings, lesson, meaning)
}

func symbol(spellings, lesson, meaning string) Entry {
	return entry(Symbol, spellings, lesson, meaning)
}
