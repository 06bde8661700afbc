package files

import (
	"archive/zip"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gradlab/internal/testkit"
)

func TestCmdStansOwnFolderNeedsNoFurtherWord(t *testing.T) {
	batches := testkit.Must(enter("testdata", "cmdstan", shaped(3, 1, 3)))(t)
	if len(batches) != 2 || batches[0].Gradients != 150 || batches[1].Gradients != 148 {
		t.Fatalf("got %+v", batches)
	}
	b := batches[0]
	got := []float64{float64(b.Draws.Rows), b.Draws.Row(0)[0], b.V.Row(0)[0], b.LogDensity[0], b.Depths[0], b.Divergent[0], float64(b.MaxDepth)}
	if want := []float64{10, -0.49443074, -0.24721537, -0.38201771, 3, 0, 10}; b.Whitened || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	// Its v is not of this target's length, so it cannot check lp__.
	if b := testkit.Must(enter("testdata", "cmdstan", shaped(3, 1, 2)))(t)[0]; b.LogDensity != nil || b.V.Rows != 0 {
		t.Errorf("got %+v", b)
	}
}

// stanChain has 20 iterations of warm-up with 7 leapfrog steps, and 40 with 3. Warm-up takes 1 s.
type stanChain struct {
	id, thin int
	saved    bool
	sampling float64
}

func (c stanChain) String() string {
	thin := max(1, c.thin)
	text := fmt.Sprintf("# model = m\n# method = sample (Default)\n#  num_samples = 40\n#  num_warmup = 20\n#  save_warmup = %v\n#  thin = %d\n", c.saved, thin)
	text += "lp__,n_leapfrog__,v.1\n"
	if c.saved {
		text += strings.Repeat("-1.5,7,9.5\n", 20/thin)
	}
	text += "# Adaptation terminated\n" + strings.Repeat(fmt.Sprintf("-1.5,3,%d.25\n", c.id), 40/thin)
	return text + fmt.Sprintf("# \n#  Elapsed Time: 1 seconds (Warm-up)\n#      %v seconds (Sampling)\n#      %v seconds (Total)\n", c.sampling, 1+c.sampling)
}

func TestWhatStanDidNotWriteIsEstimatedAndSaidSo(t *testing.T) {
	for _, c := range []struct {
		chain     stanChain
		gradients float64
		note      string
	}{
		{stanChain{saved: true, sampling: 4}, 140 + 120, ""},
		{stanChain{saved: true, thin: 4, sampling: 4}, 140 + 120, "one iteration in 4"},
		{stanChain{sampling: 4}, 60 + 120, "in warm-up are estimated"},
		{stanChain{sampling: 0.5, thin: 2}, 240 + 120, "in warm-up are estimated"},
		{stanChain{sampling: 0.001}, 60 + 120, "in warm-up are estimated"},
	} {
		b := testkit.Must(enter(texts{"output.csv": c.chain.String()}.in(t), "", shaped(2, 1, 1)))(t)[0]
		notes := strings.Join(b.Notes, ";")
		if b.Gradients != c.gradients || b.Seconds != 1+c.chain.sampling || !strings.Contains(notes, c.note) || (notes == "") != (c.note == "") {
			t.Errorf("%#v: %v gradients, %v s, %q", c.chain, b.Gradients, b.Seconds, notes)
		}
	}
	folder := texts{"e.json": `{"files": ["out"], "gradients": 500}`, "out/output.csv": stanChain{sampling: 4}.String()}.in(t)
	if b := testkit.Must(enter(folder, "e.json", shaped(2, 1, 1)))(t)[0]; b.Gradients != 500 || b.Seconds != 5 || len(b.Notes) > 0 || b.LogDensity == nil {
		t.Errorf("a JSON file's count gave %+v", b)
	}
}

func TestAChainKilledAtAnyByteLeavesWhatCame(t *testing.T) {
	whole, killed := stanChain{id: 1, saved: true, thin: 10, sampling: 2}.String(), stanChain{id: 2, saved: true, thin: 10, sampling: 2}.String()
	for length := range len(killed) {
		text := killed[:length]
		e, err := Reader{}.Files(texts{"o_1.csv": whole, "o_2.csv": text}.uploaded())
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		want := []int{4}
		if draws := strings.Count(text, "2.25\n"); draws > 0 {
			want = append(want, draws)
		}
		seconds := math.NaN()
		if strings.Contains(text, "(Sampling)") {
			seconds = 3
		}
		if !slices.Equal(e.lengths(), want) || e.seconds.of(0) != 3 || (len(want) == 2 && !same(e.seconds.of(1), seconds)) {
			t.Fatalf("%q gave %v draws and %v", text, e.lengths(), e.seconds)
		}
	}
}

func TestAFolderGivesOneRunsChainsInOrder(t *testing.T) {
	chain := func(id int) string { return stanChain{id: id, saved: true, sampling: 2}.String() }
	folder := texts{
		"m-20260101120000_1.csv": chain(7), "m-20260102090000_10.csv": chain(10), "m-20260102090000_2.csv": chain(2),
		"m-20260102090000_0-stdout.txt": "Iteration: 1", "summary.csv": "name,Mean\nlp__,-1\n", "m-20260103000000.csv": "# method = pathfinder\nlp_approx__,lp__,v.1\n1,2,3\n",
	}.in(t)
	batches := testkit.Must(enter(folder, "", shaped(2, 1, 1)))(t)
	if len(batches) != 2 || batches[0].Draws.Row(0)[0] != 2.25 || batches[1].Draws.Row(0)[0] != 10.25 {
		t.Errorf("got %+v", batches)
	}
	testkit.ExpectText(t, "notes", batches[0].Notes[0], "the latest of the 2 runs")

	variational := "# method = variational\nlp__,log_p__,v.1\n0,0,.1\n0,-1,.2\n"
	for _, c := range []struct {
		files       texts
		path, cause string
	}{
		{texts{"a.csv": chain(1), "b.csv": stanChain{id: 2, thin: 2}.String()}, "", `several runs, such as those of "a.csv" and "b.csv"`},
		{texts{"a.csv": variational}, "", `"variational" makes no Markov chain`},
		{texts{"a.csv": variational}, "a.csv", `"variational" makes no Markov chain`},
		{texts{"a.csv": "x[1]\n.1\n", "data.json": "{}"}, "", "no output of CmdStan"},
		{texts{"a.csv": strings.Split(chain(1), "# Adaptation")[0]}, "", "no rows after its warm-up"},
	} {
		_, err := enter(c.files.in(t), c.path, shaped(2, 1, 1))
		testkit.ExpectError(t, c.files, err, c.cause)
	}
}

func TestAZipMayHoldWhatLiesBesideItsChains(t *testing.T) {
	folder := fstest.MapFS{"out/o.csv": {Data: []byte(stanChain{sampling: 2}.String())}}
	for _, name := range []string{"out/data.json", "out/model.stan", "out/o-stdout.txt", "barker.py"} {
		folder[name] = &fstest.MapFile{Data: []byte("{}")}
	}
	var content strings.Builder
	archive := zip.NewWriter(&content)
	testkit.Must(0, errors.Join(archive.AddFS(folder), archive.Close()))(t)
	if e := testkit.Must(Reader{}.Files(texts{"stan.zip": content.String()}.uploaded()))(t); e.Draws() != 40 || e.seconds.of(0) != 3 {
		t.Errorf("got %+v", e)
	}
}
