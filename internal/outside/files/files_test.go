package files

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine/model"
	"gradlab/internal/outside"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// texts are files, by their paths.
type texts map[string]string

func (files texts) in(t *testing.T) string {
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		testkit.Must(0, os.MkdirAll(filepath.Dir(path), 0o700))(t)
		testkit.Must(0, os.WriteFile(path, []byte(text), 0o600))(t)
	}
	return folder
}

func (files texts) uploaded() (list []File) {
	for name, text := range files {
		list = append(list, File{name, func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }})
	}
	slices.SortFunc(list, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
	return list
}

// shaped is a plan with only the sizes of a model.
func shaped(rows, fields, rank int) *plan.Plan {
	return &plan.Plan{Model: &model.Model{Prior: &model.Prior{N: rows}, Fields: fields, Gamma: make([]float64, rank)}}
}

type recorder struct {
	batches []outside.Batch
	ended   bool
}

func (r *recorder) Receive(_ string, b outside.Batch) (int, error) {
	r.batches = append(r.batches, b)
	return b.End(), nil
}

func (r *recorder) EndEntry(string, string) error {
	r.ended = true
	return nil
}

// enter returns the batches of the entry at a path in a folder.
func enter(folder, path string, p *plan.Plan) ([]outside.Batch, error) {
	e, err := Reader{}.Path(filepath.Join(folder, path))
	if err != nil {
		return nil, err
	}
	var r recorder
	if err = e.Enter(&r, p, "entry"); err == nil && !r.ended {
		err = fmt.Errorf("%s was not ended", path)
	}
	return r.batches, err
}

func TestABatchOfShortVIsSizedByItsX(t *testing.T) {
	const n, draws = 20_000, 100
	text := "v[1]\n"
	for i := range draws {
		text += fmt.Sprintln(math.Sin(float64(i)))
	}
	batches := testkit.Must(enter(texts{"v.csv": text}.in(t), "v.csv", shaped(n, 1, 1)))(t)
	if first, last := batches[0], batches[len(batches)-1]; first.Draws.Rows*n > valuesInBatch || last.End() != draws {
		t.Errorf("the first batch has %d draws, and the last ends at %d", first.Draws.Rows, last.End())
	}
}

func same(a, b float64) bool { return a == b || (math.IsNaN(a) && math.IsNaN(b)) }

func TestEverySpellingGivesTheFieldsEndToEnd(t *testing.T) {
	for header, row := range map[string]string{
		"x[1],x[2],x[3],x[4],x[5],x[6]":                                 "1,2,3,4,5,6",
		"x0,x[5],x[4],x[3],x[2],x[1],x[0],xi[1]":                        "9,6,5,4,3,2,1,9",
		"lp__,x.1,x.2,x.3,x.4,x.5,x.6":                                  "9,1,2,3,4,5,6",
		"x.1.,x.2.,x.3.,x.4.,x.5.,x.6.":                                 "1,2,3,4,5,6",
		"x_0,x_1,x_2,x_3,x_4,x_5":                                       "1,2,3,4,5,6",
		"x.1.1,x.2.1,x.3.1,x.1.2,x.2.2,x.3.2":                           "1,2,3,4,5,6",
		`"x[0,0]","x[0,1]","x[1,0]","x[1,1]","x[2,0]","x[2,1]"`:         "1,4,2,5,3,6",
		`"x[1, 1]","x[1, 2]","x[1, 3]","x[2, 1]","x[2, 2]","x[2, 3]"`:   "1,2,3,4,5,6",
		`"('x[0]', 0)","('x[1]', 1)",x[2],x[3],x[4],x[5],v[1],v[3],v.x`: "1,2,3,4,5,6,9,9,9",
	} {
		folder := texts{"d.csv": header + ",move\n" + row + ",long\n" + row + ",short"}.in(t)
		batches, err := enter(folder, "d.csv", shaped(3, 2, 4))
		if err != nil {
			t.Errorf("%s: %v", header, err)
		} else if b := batches[0]; b.Whitened || b.Draws.Rows != 2 || !slices.Equal(b.Draws.Row(1), []float64{1, 2, 3, 4, 5, 6}) || b.LogDensity != nil {
			t.Errorf("%s gave %+v", header, b)
		}
	}
}

func TestJAGSsFilesAreAnEntry(t *testing.T) {
	folder := texts{
		"e.json":    `{"files": ["index.txt", "1.txt", "2.txt"]}`,
		"index.txt": "v[2] 1 2\nv[1] 3 4\n", "1.txt": "1 .1\n2 .2\n1 .3\n2 .4\n", "2.txt": "1 .5\n2 .6\n1 .7\n2 .8\n",
	}.in(t)
	batches := testkit.Must(enter(folder, "e.json", shaped(5, 1, 2)))(t)
	if b := batches[1]; !b.Whitened || b.Chain != 1 || !slices.Equal(b.Draws.Row(1), []float64{.8, .6}) {
		t.Errorf("got %+v", b)
	}
}

func TestCostsAreAChainsAndComeWithItsLastBatch(t *testing.T) {
	const width, draws = 1 << 10, valuesInBatch>>10 + 5
	var text strings.Builder
	text.WriteString("chain")
	for i := range width {
		fmt.Fprintf(&text, ",x[%d]", i+1)
	}
	for row := range draws + 3 {
		fmt.Fprintf(&text, "\n%d,%d.5%s", row/draws, row, strings.Repeat(",0", width-1))
	}
	folder := texts{"entries/e.json": "\ufeff" + `{"files": "../d.csv", "seconds": [2, 3], "gradients": 7}`, "d.csv": text.String()}.in(t)
	var got []string
	for _, b := range testkit.Must(enter(folder, "entries/e.json", shaped(width, 1, 2)))(t) {
		got = append(got, fmt.Sprint(b.Chain, b.From, b.End(), b.Draws.Row(0)[0], b.Seconds, b.Gradients))
	}
	if want := []string{"0 0 256 0.5 NaN NaN", "0 256 261 256.5 2 7", "1 0 3 261.5 3 7"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAnUnfinishedLastLineIsLeftOut(t *testing.T) {
	for last, want := range map[string]int{".5,.6": 3, ".5,.6\n": 3, ".5": 2, ".5,": 2, ".5,6e": 2, ".5,-": 2} {
		batches, err := enter(texts{"d.csv": "x[1],x[2]\n.1,.2\n.3,.4\n" + last}.in(t), "d.csv", shaped(2, 1, 2))
		if err != nil || batches[0].Draws.Rows != want {
			t.Errorf("%q gave %v, %v", last, batches, err)
		}
	}
}

func TestMistakesAreRefusedWithTheirCause(t *testing.T) {
	const good, listing = "x[1],x[2]\n.1,.2\n.3,.4\n", `{"files": ["d.csv"]}`
	for _, c := range []struct{ description, draws, cause string }{
		{listing, "x[1],x[2],x[3]\n.1,.2,.3\n", "each draw has 3 values of x, and this target's x has 2"},
		{listing, "v[1],v[2]\n.1,.2\n", "each draw has 2 values of v, and this target's v has 1"},
		{listing, good + ".5,nan\n", `"x[2]" is NaN in draw 3 of chain 1`},
		{listing, good + "-inf,.5\n", `"x[1]" is -Inf in draw 3`},
		{listing, good + ".5\n.5,.6\n", "line 4 has 1 cell,"},
		{listing, "x[1],x[3]\n.1,.2\n", "no column for x[2]"},
		{listing, "x[1],x[99999999999999999999]\n.1,.2\n", "no column for x[2]"},
		{listing, "x.1.1,x.2.1,x.1.2\n.1,.2,.3\n", "no column for x[2,2]"},
		{listing, "x[1],x[2],x[2]\n.1,.2,.3\n", `"x[2]" comes twice`},
		{listing, "x.1,x.1.2\n.1,.2\n", "differ in their number of indices"},
		{listing, "V1,V2\n.1,.2\n", `no columns are named x[1], x[2], … or v[1], v[2], …; its variables begin with "V1", "V2"`},
		{listing, "x[1],x[2]\n", "d.csv: "},
		{`{"files": ["other.csv"]}`, good, "there is no file or folder"},
		{`{"files": ["d.csv"], "time": 3}`, good, `"time" is not a field`},
		{`{"files": ["d.csv"], "seconds": -1}`, good, `"seconds" must be a positive number, not -1`},
		{`{"files": ["d.csv"], "seconds": 0}`, good, `"seconds" must be a positive number`},
		{`{"files": ["d.csv"], "gradients": [-1]}`, good, `"gradients" must be a positive number`},
		{`{"files": ["d.csv"], "gradients": [1, 2]}`, good, "has 2 numbers, and the files have 1 chain"},
		{`{"files": ["d.csv"], "gradients": [null]}`, good, `"gradients" must be a number, or a list`},
		{`{"files": ["d.csv"], "seconds": "3"}`, good, `"seconds" must be a number, or a list with one for each chain, not "3"`},
		{`{"label": "mine"}`, good, `"files" must list`},
		{"{\n\"files\": [\"d.csv\"],\n}", good, "line 3 is not valid JSON"},
		{`["d.csv"]`, good, "an entry is a short JSON object"},
	} {
		_, err := enter(texts{"e.json": c.description, "d.csv": c.draws}.in(t), "e.json", shaped(2, 1, 1))
		testkit.ExpectError(t, c, err, c.cause)
	}
}

func TestUploadsReadAsTheirFolderDoes(t *testing.T) {
	stan := texts{}
	for _, path := range testkit.Must(filepath.Glob("testdata/cmdstan/*"))(t) {
		stan[filepath.Base(path)] = string(testkit.Must(os.ReadFile(path))(t))
	}
	uploaded, onDisk := testkit.Must(Reader{}.Files(stan.uploaded()))(t), testkit.Must(Reader{}.Path("testdata/cmdstan"))(t)
	if uploaded.Name != "stan" || onDisk.Name != "cmdstan" || !reflect.DeepEqual(uploaded.x, onDisk.x) || !reflect.DeepEqual(uploaded.gradients, onDisk.gradients) {
		t.Errorf("got %+v and %+v", uploaded, onDisk)
	}

	described := texts{"e.json": `{"label": "mine", "files": ["out\\d.csv"], "seconds": 2}`, "d.csv": "v[1]\n.1\n.2\n", "other.csv": "v[1]\n.3\n"}
	if e := testkit.Must(Reader{}.Files(described.uploaded()))(t); e.Label != "mine" || e.Chains() != 1 || e.Draws() != 2 || e.seconds.of(0) != 2 {
		t.Errorf("got %+v", e)
	}
	_, err := Reader{Limits: &chains.Limits{Bytes: 1e6, Lines: 2, Columns: 5}}.Files(described.uploaded())
	testkit.ExpectError(t, "limits", err, "the limit of 2 lines")

	_, err = Reader{}.Files(texts{"e.json": `{"files": ["testdata/cmdstan/output_1.csv"]}`}.uploaded())
	testkit.ExpectError(t, "a file on the server's disk", err, "came with 0 files of that name")
	_, err = Reader{}.Files(texts{"e.json": `{"file": ["d.csv"]}`, "d.csv": described["d.csv"]}.uploaded())
	testkit.ExpectError(t, "a misspelt field", err, `"file" is not a field`)
}
