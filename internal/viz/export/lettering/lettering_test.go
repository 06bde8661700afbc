package lettering

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"github.com/go-text/typesetting/font/opentype"
	"gonum.org/v1/plot/vg"

	"gradlab/internal/testkit"
)

// fontWith returns the built-in font, changed so that it has only these letters, in the shapes of others.
func fontWith(t *testing.T, letters, shapes string) []byte {
	count := uint32(len([]rune(letters)))
	cmap := []uint32{1, 3<<16 | 10, 12, 12 << 16, 16 + 12*count, 0, count} // one subtable, of format 12
	for i, letter := range []rune(letters) {
		glyph, _ := builtIn().NominalGlyph([]rune(shapes)[i])
		cmap = append(cmap, uint32(letter), uint32(letter), uint32(glyph))
	}
	loader := testkit.Must(opentype.NewLoader(bytes.NewReader(dejavusanscondensed.TTF)))(t)
	var tables []opentype.Table
	for _, tag := range loader.Tables() {
		content := testkit.Must(loader.RawTable(tag))(t)
		if tag.String() == "cmap" {
			content = testkit.Must(binary.Append(nil, binary.BigEndian, cmap))(t)
		}
		tables = append(tables, opentype.Table{Tag: tag, Content: content})
	}
	return opentype.WriteTTF(tables)
}

// collection makes a .ttc file, in which the offsets of tables count from its start.
func collection(fonts ...[]byte) []byte {
	order := binary.BigEndian
	header, body := order.AppendUint32([]byte("ttcf\x00\x01\x00\x00"), uint32(len(fonts))), []byte{}
	for _, font := range fonts {
		start := uint32(12 + 4*len(fonts) + len(body))
		for table := range int(order.Uint16(font[4:])) {
			offset := font[12+16*table+8:]
			order.PutUint32(offset, order.Uint32(offset)+start)
		}
		header, body = order.AppendUint32(header, start), append(body, font...)
	}
	return append(header, body...)
}

func libraryOf(t *testing.T, files map[string][]byte) *Library {
	folder := t.TempDir()
	testkit.Must(0, os.Mkdir(filepath.Join(folder, "deeper"), 0o755))(t)
	for name, content := range files {
		testkit.Must(0, os.WriteFile(filepath.Join(folder, "deeper", name), content, 0o600))(t)
	}
	return NewLibrary(filepath.Join(folder, "missing"), folder)
}

func looksLike(s *Setter, text, other string) bool {
	path := s.Set(text).Path(vg.Point{}, 1)
	return len(path) > 0 && reflect.DeepEqual(path, s.Set(other).Path(vg.Point{}, 1))
}

func TestLettersComeFromTheFewestFontsThatHaveThem(t *testing.T) {
	const text = "温度 δ\t한\u200b"
	s := libraryOf(t, map[string][]byte{
		"a.ttf":       fontWith(t, "温", "X"),
		"b.TTC":       collection(fontWith(t, "あ", "X"), fontWith(t, " δ度温", " X21")),
		"c.otf":       fontWith(t, "한", "3"),
		"0 cut.ttf":   fontWith(t, "度温한", "XXX")[:30000],
		"0 empty.ttf": nil,
	}).SetterFor(text)
	if len(s.Missing) > 0 || !looksLike(s, text, "12 δ 3") {
		t.Errorf("it lacks %q, or has the wrong shapes", s.Missing)
	}
	if !looksLike(s, "한 ", "3") {
		t.Error("a space that the font lacks is drawn")
	}
}

func TestLettersThatNoFontHasAreListed(t *testing.T) {
	if s := libraryOf(t, map[string][]byte{"a.ttf": fontWith(t, "温", "X")}).SetterFor("温度\u3000x", "度\nあ"); string(s.Missing) != "あ度" {
		t.Errorf("it lacks %q", s.Missing)
	}
}

func TestFontsStayWithinTheirMemory(t *testing.T) {
	library := libraryOf(t, map[string][]byte{"a.ttf": fontWith(t, "温", "1"), "b.ttf": fontWith(t, "度", "2")})
	library.mostBytes = library.fonts()[0].bytes * 3 / 2
	if s := library.SetterFor("温度"); string(s.Missing) != "度" {
		t.Errorf("with room for one font, it lacks %q", s.Missing)
	}
	if s := library.SetterFor("度"); !looksLike(s, "度", "2") || len(library.loaded) != 1 {
		t.Errorf("the next figure lacks %q, and %d fonts are kept", s.Missing, len(library.loaded))
	}
}

func TestTheBuiltInFontsLettersNeedNoScan(t *testing.T) {
	library := newLibrary(func() []string {
		t.Error("it looked for fonts")
		return nil
	})
	if s := library.SetterFor("log σ²ₓ → café"); !looksLike(s, "cafe\u0301", "café") {
		t.Error("an accent apart from its letter looks different")
	}
}

func TestHebrewReadsLeftwardsAndArabicIsJoined(t *testing.T) {
	s := NewLibrary().SetterFor()
	var order []int
	for _, run := range s.shape([]rune("x אב 12 ג y")) {
		for _, glyph := range run.Glyphs {
			order = append(order, glyph.TextIndex())
		}
	}
	if !slices.Equal(order, []int{0, 1, 8, 7, 5, 6, 4, 3, 2, 9, 10}) {
		t.Errorf("the letters are in the order %v", order)
	}
	if joined, apart := s.Set("ببب").Width, 3*s.Set("ب").Width; joined > 0.8*apart {
		t.Errorf("three joined letters are %v wide, and %v apart", joined, apart)
	}
}
