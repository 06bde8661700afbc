// Package testkit holds what the tests of several packages share.
package testkit

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Root is the repository's folder.
func Root() string { return root }

// root is found before any test can change the working folder. The source's own path would not do under -trimpath.
var root = findRoot()

func findRoot() string {
	folder, _ := os.Getwd()
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
	}
	return folder
}

// AuthorsFile returns the path of the paper's own rows for a data set, and skips the test without them.
// They have no licence, so they are not in the repository. GRADLAB_AUTHORS_DATA names their folder, or else it lies beside it.
func AuthorsFile(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(cmp.Or(os.Getenv("GRADLAB_AUTHORS_DATA"), filepath.Join(Root(), "..", "shared", "data")), name+".csv")
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the authors' rows are not at %s; see docs/reproduction.md", path)
	}
	return path
}

// Must unwraps a result: Must(f())(t).
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// ExpectError checks that a case was refused, in words that have those wanted.
func ExpectError(t testing.TB, what any, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200q: got %v, want %q", fmt.Sprint(what), err, want)
	}
}

// ExpectText checks that a case's text has each of some parts.
func ExpectText(t testing.TB, what any, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%.200q: got %.2000s, want %q", fmt.Sprint(what), got, part)
		}
	}
}

// Columns reads a file of numbers.
func Columns(t testing.TB, path string) map[string][]float64 {
	t.Helper()
	file := Must(os.Open(path))(t)
	defer file.Close()
	names, columns, err := ReadCSV(file)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string][]float64{}
	for c, name := range names {
		byName[name] = columns[c]
	}
	return byName
}

// Near is false for a NaN.
func Near[A, B ~float64](got A, want B, tolerance float64) bool {
	return math.Abs(float64(got)-float64(want)) <= tolerance
}

// Long skips a long test under -short, which the race detector's run uses.
func Long(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long test")
	}
}

// Eventually waits for a condition. The limit only keeps a broken test from hanging.
func Eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(90 * time.Second); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// Property checks a property on seeded cases. -rapid.seed chooses other ones.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		Must(0, flag.Set("rapid.seed", "1"))(t)
	}
	Must(0, flag.Set("rapid.nofailfile", "true"))(t)
	rapid.Check(t, property)
}

// Line makes inputs of one dimension.
func Line(points ...float64) linalg.Dense { return linalg.AsRow(points).Transposed() }

// Mat copies a matrix into gonum's form.
func Mat(m linalg.Dense) *mat.Dense {
	copied := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		copied.SetRow(i, m.Row(i))
	}
	return copied
}

// ExactRegression is the closed-form posterior of a Gaussian problem, by gonum alone. C may be singular.
// It gives every step-th row.
func ExactRegression(t testing.TB, p model.Problem, step int) (mean, variance []float64) {
	t.Helper()
	c, o := Mat(p.Covariance.Matrix(p.Inputs, nil)), p.Observations
	n := len(o.Y)
	noisy := mat.NewSymDense(n, mat.DenseCopyOf(c).RawMatrix().Data)
	for i := range n {
		noisy.SetSym(i, i, noisy.At(i, i)+model.Noise.Of(o))
	}
	var factor mat.Cholesky
	if !factor.Factorize(noisy) {
		t.Fatal("C + σ²I has no factor")
	}
	for i := 0; i < n; i += step {
		var gain mat.VecDense // a column of (C + σ²I)⁻¹C
		Must(0, factor.SolveVecTo(&gain, c.RowView(i)))(t)
		m := o.Mean
		for j, y := range o.Y {
			m += gain.AtVec(j) * (y - o.Mean)
		}
		mean, variance = append(mean, m), append(variance, model.Noise.Of(o)*gain.AtVec(i))
	}
	return mean, variance
}
