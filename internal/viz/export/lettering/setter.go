package lettering

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

const (
	// longestLine is more letters than fit across a page.
	longestLine = 300
	// unitsInEm is the size that text is shaped at.
	unitsInEm = 1000
)

// Setter sets the texts of one figure. It is not safe for concurrent use.
type Setter struct {
	// Missing lists the letters that no font has, which are drawn as boxes.
	Missing []rune

	faces     faces
	language  language.Language
	segmenter shaping.Segmenter
	shaper    shaping.HarfbuzzShaper
	lines     map[string]Line
}

// faces are in order of preference, from the built-in one.
type faces []*font.Face

func (all faces) ResolveFace(letter rune) *font.Face {
	for _, face := range all {
		if _, found := face.NominalGlyph(letter); found {
			return face
		}
	}
	return all[0]
}

// SetterFor finds fonts for the letters of some texts.
func (l *Library) SetterFor(texts ...string) *Setter {
	var lacking []rune
	for _, text := range texts {
		for line := range strings.Lines(text) {
			lacking = append(lacking, slices.DeleteFunc(lettersIn(line), needsNoOtherFont)...)
		}
	}
	slices.Sort(lacking)
	s := &Setter{faces: faces{font.NewFace(builtIn())}, language: languageOf(lacking), lines: map[string]Line{}}
	fonts, missing := l.cover(slices.Compact(lacking))
	for _, f := range fonts {
		s.faces = append(s.faces, font.NewFace(f))
	}
	s.Missing = missing
	return s
}

// lettersIn composes accents, which macOS keeps apart in a file's name, and makes control characters spaces.
func lettersIn(line string) (letters []rune) {
	for _, letter := range norm.NFC.String(line) {
		if len(letters) == longestLine {
			break
		}
		if unicode.IsControl(letter) {
			letter = ' '
		}
		letters = append(letters, letter)
	}
	return letters
}

func needsNoOtherFont(letter rune) bool {
	_, found := builtIn().NominalGlyph(letter)
	return found || unicode.In(letter, unicode.White_Space, unicode.Cf, unicode.Variation_Selector)
}

// languageOf guesses which forms of Chinese characters to use, since they differ between the languages that share them.
func languageOf(letters []rune) language.Language {
	for _, letter := range letters {
		switch {
		case unicode.In(letter, unicode.Hiragana, unicode.Katakana):
			return "ja"
		case unicode.Is(unicode.Hangul, letter):
			return "ko"
		}
	}
	return "zh-cn"
}

// Set shapes one line of text.
func (s *Setter) Set(text string) Line {
	line, found := s.lines[text]
	if !found && text != "" {
		letters := lettersIn(text)
		line = outlineOf(letters, s.shape(letters))
		s.lines[text] = line
	}
	return line
}

// shape returns the runs of one font and direction, from left to right.
func (s *Setter) shape(letters []rune) (runs []shaping.Output) {
	whole := shaping.Input{Text: letters, RunEnd: len(letters), Direction: di.DirectionLTR, Size: fixed.I(unitsInEm), Language: s.language}
	phraseStart, leftwards := 0, false
	for _, input := range s.segmenter.Split(whole, s.faces) {
		// A number reads rightwards, but stays inside a phrase that reads leftwards.
		hasWords := slices.ContainsFunc(letters[input.RunStart:input.RunEnd], unicode.IsLetter)
		leftwards = input.Direction == di.DirectionRTL || leftwards && !hasWords
		if leftwards {
			runs = slices.Insert(runs, phraseStart, s.shaper.Shape(input))
		} else {
			runs = append(runs, s.shaper.Shape(input))
			phraseStart = len(runs)
		}
	}
	return runs
}
