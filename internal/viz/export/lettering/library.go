// Package lettering sets text as outlines. Letters that the built-in font lacks come from the fonts that are installed.
package lettering

import (
	"bytes"
	"io"
	"log"
	"slices"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
)

const (
	// mostFontBytes bounds the memory of the fonts that a library keeps loaded, and of those that one figure uses.
	mostFontBytes = 128 << 20
	// mostFonts bounds those that one figure tries.
	mostFonts = 8
)

// DejaVu has the Greek letters, subscripts and arrows that the figures use.
var builtIn = sync.OnceValue(func() *font.Font {
	face, err := font.ParseTTF(bytes.NewReader(dejavusanscondensed.TTF))
	if err != nil {
		panic(err)
	}
	return face.Font
})

// Library is the fonts under some folders. It looks there once, when a letter is first needed. It is safe for concurrent use.
type Library struct {
	fonts     func() []*installed
	mostBytes int

	mu          sync.Mutex
	loaded      map[*installed]*font.Font
	loadedBytes int
}

// System has the fonts of this computer.
var System = newLibrary(func() []string {
	folders, _ := fontscan.DefaultFontDirectories(log.New(io.Discard, "", 0)) // there may be none
	return folders
})

// NewLibrary returns the library of these folders.
func NewLibrary(folders ...string) *Library { return newLibrary(func() []string { return folders }) }

func newLibrary(folders func() []string) *Library {
	return &Library{
		fonts:     sync.OnceValue(func() []*installed { return scan(folders()) }),
		mostBytes: mostFontBytes,
		loaded:    map[*installed]*font.Font{},
	}
}

// cover chooses few fonts for some letters, so that a word is in one style, and returns the letters that are left.
func (l *Library) cover(letters []rune) (fonts []*font.Font, missing []rune) {
	var tried []*installed
	for room := l.mostBytes; len(letters) > 0 && len(tried) < mostFonts; {
		best := l.fullest(letters, func(f *installed) bool { return f.bytes <= room && !slices.Contains(tried, f) })
		if best == nil {
			break
		}
		tried = append(tried, best)
		if loaded := l.load(best); loaded != nil {
			fonts, room = append(fonts, loaded), room-best.bytes
			letters = slices.DeleteFunc(letters, best.letters.Contains)
		}
	}
	return fonts, letters
}

// fullest returns the first of the allowed fonts that has the most of the letters, or nil if none has any.
func (l *Library) fullest(letters []rune, allowed func(*installed) bool) (best *installed) {
	most := 0
	for _, candidate := range l.fonts() {
		count := 0
		for _, letter := range letters {
			if candidate.letters.Contains(letter) {
				count++
			}
		}
		if count > most && allowed(candidate) {
			best, most = candidate, count
		}
	}
	return best
}

// load returns nil for a font that cannot be read.
func (l *Library) load(f *installed) *font.Font {
	l.mu.Lock()
	defer l.mu.Unlock()
	if loaded, found := l.loaded[f]; found {
		return loaded
	}
	if l.loadedBytes+f.bytes > l.mostBytes {
		l.loaded, l.loadedBytes = map[*installed]*font.Font{}, 0
	}
	var loaded *font.Font
	withFile(f.path, func(loaders []*opentype.Loader, _ int64) { loaded, _ = font.NewFont(loaders[f.index]) })
	l.loaded[f], l.loadedBytes = loaded, l.loadedBytes+f.bytes
	return loaded
}
