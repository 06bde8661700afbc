package chains

import (
	"archive/zip"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xuri/excelize/v2"

	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func linesUpTo(most int) *Limits { return &Limits{Bytes: 1e6, Lines: most, Columns: 1000} }

func gzipped(t testing.TB, content string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	testkit.Must(io.WriteString(w, content))(t)
	testkit.Must(0, w.Close())(t)
	return packed.String()
}

func zipped(t testing.TB, names string, contents ...string) string {
	var packed strings.Builder
	w := zip.NewWriter(&packed)
	for i, name := range strings.Fields(names) {
		testkit.Must(io.WriteString(testkit.Must(w.Create(name))(t), contents[i]))(t)
	}
	testkit.Must(0, w.Close())(t)
	return packed.String()
}

func TestPackedFilesAreRead(t *testing.T) {
	expectMu(t, "mu", "", gzipped(t, all("chain,mu", "{c},{mu}")))
	expectMu(t, "mu", "", zipped(t, "a-1.csv a-2.csv a-3.csv __MACOSX/._a-1.csv", append(each("# model = gradlab\nmu", "{mu}"), "\x00")...))

	book := excelize.NewFile()
	testkit.Must(0, book.SetSheetRow("Sheet1", "A1", &[]string{"chain", "mu"}))(t)
	for row := range chainCount * drawCount {
		testkit.Must(0, book.SetSheetRow("Sheet1", fmt.Sprint("A", row+2), &[]any{row / drawCount, mu(row/drawCount, row%drawCount)}))(t)
	}
	expectMu(t, "mu", "", testkit.Must(book.WriteToBuffer())(t).String())
}

func TestPackedFilesAreRefusedWithTheCause(t *testing.T) {
	long, short := strings.Repeat("1\n", 600_000), gzipped(t, all("chain,mu", "{c},{mu}"))
	for _, c := range [][2]string{
		{gzipped(t, long), "the limit of 1 MB"},
		{zipped(t, "a.csv", long), "the limit of 1 MB"},
		{short[:len(short)-20], "damaged"},
		{zipped(t, "a-1.csv a-2-1.csv", each("# model = gradlab\nmu", "{mu}")...), `several samplers ("a", "a-2")`},
	} {
		_, err := read(Reader{Limits: linesUpTo(1e6)}, c[0])
		testkit.ExpectError(t, "a packed file", err, c[1])
	}
}

func TestTheLimitOnLinesCountsAllTheFiles(t *testing.T) {
	files := each("mu", "{mu}")
	testkit.Must(read(Reader{Limits: linesUpTo(75)}, files...))(t)
	_, err := read(Reader{Limits: linesUpTo(74)}, files...)
	testkit.ExpectError(t, "75 lines", err, "the limit of 74 lines")
}

// noise is a file of four chains.
func noise(rows, variables int) string {
	var file strings.Builder
	random := rand.New(rand.NewPCG(5, 6))
	file.WriteString(".chain,.iteration")
	for v := range variables {
		fmt.Fprintf(&file, ",x[%d]", v+1)
	}
	for row := range rows {
		fmt.Fprintf(&file, "\r\n%d,%d", 1+row/(rows/4), 1+row%(rows/4))
		for range variables {
			fmt.Fprintf(&file, ",%.6g", random.NormFloat64())
		}
	}
	return file.String()
}

func TestLinesMayBeLongerThanABlockOrArriveAByteAtATime(t *testing.T) {
	if set := setOf(t, noise(8, 40_000)); len(set.Variables) != 40_000 || len(set.Variables[0].Chains) != 4 {
		t.Errorf("got %d variables, and %v", len(set.Variables), set.Notes)
	}
	err := new(Reader).Add("", iotest.OneByteReader(strings.NewReader(noise(400, 2)+"\r\n4,101,x,1")))
	if err == nil || !strings.HasPrefix(err.Error(), "line 402,") {
		t.Errorf("got %v", err)
	}
}

func TestReadingCanBeAbandoned(t *testing.T) {
	yields := 0
	budget := turn.Budget{Yield: func() {
		yields++
		if yields == 3000 {
			turn.Abandon(context.Canceled)
		}
	}}
	if err := turn.Catch(func() error { _, err := read(Reader{Budget: budget}, noise(4000, 1)); return err }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestReadingHoldsNoMoreThanItReserves(t *testing.T) {
	for _, file := range []string{noise(100_000, 1), noise(2000, 200), noise(8, 40_000)} {
		reserved, before := 0, testkit.LiveHeap()
		reader := Reader{Budget: turn.Budget{Reserve: func(bytes int) { reserved += bytes }}}
		testkit.Must(0, reader.Add("", strings.NewReader(file)))(t)
		set := testkit.Must(reader.Set())(t)
		if held := testkit.LiveHeap() - before; held > reserved {
			t.Errorf("%d variables hold %d bytes, and reserved %d", len(set.Variables), held, reserved)
		}
		runtime.KeepAlive([]any{&reader, set})
	}
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(rows, " rows"), func(b *testing.B) {
			file := noise(rows, 10)
			b.SetBytes(int64(len(file)))
			b.ReportAllocs()
			for b.Loop() {
				setOf(b, file)
			}
		})
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"a\n1\n", ",0,1\n0,inf,-nan\n", "sep=;\nchain;mu\na;0,5\nb;1\n", "# a b\n1 2\n", "\xff\xfea\x00\n\x001\x00", "a b\nr 1 2\ns 3 4\n",
		"# save_warmup = 1\n# num_warmup = 1\nlp__\n1\n2\nlp__\n1\n# Adaptation terminated\n3\n", gzipped(f, "a\n1\n"), zipped(f, "a.csv", "a\n1\n"),
		"chain,draw,k,value\n0,0,a,1\n0,0,b,2\n0,1,a,3\n0,1,b,4\n", "chain,draw,\"('posterior', 'a[0]', 1)\"\n0,0,1\n0,1,\n", text(",mu", "{t},1", 0, 1),
		"# weight minuslogpost a\n2 1 1\n0.5 1 2\n", ".weight,a\n3,1\n", "chain1.a,chain2.a,chain1.divergent__\n1,2,0\n", "a,b,a.1,b.1\n1,2,3,4\n",
		"# max_depth = 3\nlp__,treedepth__,divergent__\n1,3,1\n", "a,diverging,num_steps\n1,0,7\n", "a\n" + strings.Repeat("1\n5\n9\n2\n6\n8\n", 20),
	} {
		f.Add(seed, "")
	}
	f.Add("a 1 2\nb 3 4\n", "1 .5\n2 .1\n1 .2\n2 .3\n")
	f.Add("a,b\n1,2\n", "b,a\n3,4\n")
	f.Fuzz(func(t *testing.T, first, second string) {
		files := []string{first, second}
		if second == "" {
			files = files[:1]
		}
		set, err := read(Reader{Limits: linesUpTo(1e6)}, files...)
		if err != nil {
			return
		}
		for _, v := range set.Variables {
			for _, chain := range v.Chains {
				if len(chain) == 0 || len(chain) != len(v.Chains[0]) || len(v.Chains) != len(set.Origins) {
					t.Fatalf("%q has the chains %v", v.Name, v.Chains)
				}
			}
		}
	})
}
