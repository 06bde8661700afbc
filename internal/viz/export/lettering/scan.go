package lettering

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/fontscan"
)

const (
	// mostEntries bounds the files and folders that a scan looks at.
	mostEntries = 10_000
	// mostLetters is more than a real font has. A font of last resort gives a box for every code point.
	mostLetters = 100_000
)

// installed describes a font that has not been loaded.
type installed struct {
	path string
	// index is its place in a collection, such as a .ttc file.
	index int
	font.Description
	letters fontscan.RuneSet
	// bytes is about the memory that it takes once loaded.
	bytes int
}

// scan reads the names and letters of the fonts under some folders. Those that cannot be read are passed over.
// The fonts that look most like the built-in one come first.
func scan(folders []string) (fonts []*installed) {
	seen := map[string]bool{}
	for _, folder := range folders {
		// With a separator at its end, a link to a folder is followed.
		_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
			if len(seen) >= mostEntries {
				return fs.SkipAll
			}
			if err == nil && !seen[path] && slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) {
				fonts = append(fonts, describeFile(path)...)
			}
			seen[path] = true
			return nil
		})
	}
	slices.SortStableFunc(fonts, func(a, b *installed) int { return a.oddness() - b.oddness() })
	return fonts
}

// oddness is 0 for an upright sans-serif of normal weight.
func (f *installed) oddness() int {
	oddness := int(max(f.Aspect.Weight-font.WeightNormal, font.WeightNormal-f.Aspect.Weight))
	if f.Aspect.Style != font.StyleNormal {
		oddness += 1000
	}
	family := strings.ToLower(f.Family)
	named := func(word string) bool { return strings.Contains(family, word) }
	if !slices.ContainsFunc([]string{"sans", "gothic", "hei", " ui"}, named) || named("mono") {
		oddness += 150
	}
	return oddness
}

// withFile hands over a loader for each font in a file. A damaged file may make the parser panic, and is given up then.
func withFile(path string, use func(loaders []*opentype.Loader, fileBytes int64)) {
	defer func() { _ = recover() }()
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > mostFontBytes {
		return
	}
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	if loaders, err := opentype.NewLoaders(file); err == nil {
		use(loaders, info.Size())
	}
}

func describeFile(path string) (fonts []*installed) {
	withFile(path, func(loaders []*opentype.Loader, fileBytes int64) {
		for index, loader := range loaders {
			if !hasOutlines(loader) {
				continue
			}
			if letters, ok := lettersOf(loader); ok {
				description, _ := font.Describe(loader, nil)
				fonts = append(fonts, &installed{path: path, index: index, Description: description, letters: letters, bytes: memoryOf(loader, fileBytes)})
			}
		}
	})
	return fonts
}

// memoryOf estimates a font's memory. TrueType outlines are unpacked as they are loaded, and CFF's are not.
func memoryOf(loader *opentype.Loader, fileBytes int64) int {
	if loader.HasTable(opentype.MustNewTag("glyf")) {
		return int(4 * fileBytes)
	}
	return int(fileBytes + fileBytes/4)
}

// hasOutlines is false for a font of pictures, as most for emoji are.
func hasOutlines(loader *opentype.Loader) bool {
	has := func(tag string) bool { return loader.HasTable(opentype.MustNewTag(tag)) }
	return (has("glyf") || has("CFF ") || has("CFF2")) && !has("sbix") && !has("CBDT")
}

func lettersOf(loader *opentype.Loader) (letters fontscan.RuneSet, ok bool) {
	raw, _ := loader.RawTable(opentype.MustNewTag("cmap")) // a missing table fails to parse
	table, _, err := tables.ParseCmap(raw)
	if err != nil {
		return nil, false
	}
	cmap, _, err := font.ProcessCmap(table, tables.FPNone)
	if err != nil {
		return nil, false
	}
	for each, count := cmap.Iter(), 0; each.Next(); count++ {
		if count > mostLetters {
			return nil, false
		}
		if letter, glyph := each.Char(); glyph != 0 {
			letters.Add(letter)
		}
	}
	return letters, true
}
