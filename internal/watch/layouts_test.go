package watch

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	testkit.Must(w.Write([]byte(text)))(t)
	testkit.Must(0, w.Close())(t)
	return packed.String()
}

func utf16(text string) string {
	return "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
}

// walkers take turns, each about a level of its own.
func walkers() (text string) {
	random := rand.New(rand.NewPCG(1, 1))
	for row := range 800 {
		text += fmt.Sprintf("%.3f %.3f\n", float64(row*3%8)+random.NormFloat64()/3, float64(row*5%8)+random.NormFloat64()/3)
	}
	return text
}

func layouts(t *testing.T) map[string][]string {
	numbered := func(format string, of func(row int) []any) func(int) string {
		return func(row int) string { return fmt.Sprintf(format, of(row)...) }
	}
	codaChain := func(seed uint64) string {
		return strings.ReplaceAll(rows(seed, 600, 1, numbered("%d,", func(row int) []any { return []any{row%300 + 1} })), ",", " ")
	}
	all := map[string][]string{
		"Stan":              {stan(1), stan(2)},
		"Stan, joined":      {stan(1) + stan(2)},
		"warm-up cut out":   {stanHead + stanRows(1, 300)},
		"no adaptation":     {stanHead + stanRows(1, 700)},
		"CRLF and a BOM":    {"\ufeff" + strings.ReplaceAll(stan(1), "\n", "\r\n")},
		"CR":                {strings.ReplaceAll(plain(1, 300), "\n", "\r")},
		"no last line end":  {strings.TrimSpace(plain(1, 300)), strings.TrimSpace(plain(2, 300))},
		"columns reordered": {plain(1, 300), "b,a\n" + rows(2, 300, 2, nil)},
		"NumPy's header":    {"# " + plain(1, 300)},
		"odd values":        {"a,nan,inf,one\n" + strings.ReplaceAll(rows(1, 300, 1, nil), "\n", ",nan,-inf,1\n")},
		"two draws":         {plain(1, 2)},
		"chains in turn":    {"chain,draw,a\n" + rows(1, 900, 1, numbered("%d,%d,", func(row int) []any { return []any{row % 3, row / 3} }))},
		"rows backwards":    {"chain,draw,a\n" + rows(1, 600, 1, numbered("%d,%d,", func(row int) []any { return []any{row % 2, 300 - row/2} }))},
		"restarts":          {"iter,a\n" + rows(1, 900, 1, numbered("%d,", func(row int) []any { return []any{row % 300} }))},
		"a count restarts":  {"n,a\n" + rows(1, 900, 1, numbered("%d,", func(row int) []any { return []any{row % 300} }))},
		"long form":         {"chain,draw,k,a\n" + rows(1, 900, 1, numbered("%d,%d,%c,", func(row int) []any { return []any{row / 450, row % 450 / 3, 'x' + row%3} }))},
		"walkers":           {walkers()},
		"CODA":              {codaChain(1), codaChain(2), "mu 1 300\ntau 301 600\n"},
		"gzip":              {gzipped(t, stan(1)), stan(2)},
		"UTF-16":            {utf16(plain(1, 100))},
	}
	saved := testkit.Must(filepath.Glob("../datasets/chains/testdata/*.csv"))(t)
	for _, path := range append(saved, testkit.Must(filepath.Glob("../cli/testdata/draws/*.[cpt]*"))(t)...) {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		all[name] = append(all[name], string(testkit.Must(os.ReadFile(path))(t)))
	}
	return all
}

func TestEveryLayoutThatComesInPiecesEndsWithTheFiguresOfDiagnose(t *testing.T) {
	all := layouts(t)
	for _, layout := range slices.Sorted(maps.Keys(all)) {
		t.Run(layout, func(t *testing.T) {
			if len(all[layout][0]) > 20_000 {
				testkit.Long(t)
			}
			f, random, left := newFolder(t), rand.New(rand.NewPCG(5, 6)), slices.Clone(all[layout])
			page := f.NewPage()
			var names []string
			for i := range left {
				names = append(names, fmt.Sprint(i+1, ".csv"))
			}
			// The pieces begin as single bytes, so as to split a mark, a header and a letter.
			for size := 1.0; strings.Join(left, "") != ""; size *= 1.25 {
				for i, text := range left {
					piece := min(len(text), 1+random.IntN(int(size)))
					f.add(names[i], text[:piece])
					left[i] = text[piece:]
				}
				if random.IntN(4) == 0 {
					f.settled()
				}
				f.soon()
				page.Show(nil)
			}
			f.expectDiagnosis(names...)
			if grown, fresh := page.Show(nil).Figures, f.NewPage().Show(nil).Figures; asJSON(t, grown) != asJSON(t, fresh) {
				t.Error("the plots are not those of a page that is opened now")
			}
		})
	}
}

func TestEachCommonLayoutHasItsChainsCountedLineByLine(t *testing.T) {
	all := layouts(t)
	for _, layout := range []string{"Stan, joined", "chains in turn", "restarts", "draws-arviz", "draws-cmdstanpy", "draws-turing"} {
		f := newFolder(t)
		f.add("1.csv", all[layout][0])
		if f.settled(); f.figures.isRearranged() || len(f.figures.Numbers) < 2 {
			t.Errorf("%s has %+v", layout, f.figures.Files)
		}
	}
}
