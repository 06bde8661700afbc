package files_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/cli"
	"gradlab/internal/testkit"
)

const table = "--data rows.csv --inputs a,b --response "

// cases are flags for the data and the model, on the files of writeTables.
var cases = map[string]string{
	"heart":      "--dataset heart",
	"cox-32":     "--dataset cox-32",
	"gaussian":   table + "level --likelihood gaussian --kernel matern52+linear --holdout 0.2",
	"student":    table + "level --likelihood student --kernel matern32 --lengthscales 0.7,1e30",
	"logistic":   table + "sick --kernel se --prior-mean 0.4",
	"binomial":   table + "hits --trials tries --kernel exponential",
	"poisson":    table + "count --exposure area --likelihood poisson --kernel se",
	"dispersed":  table + "count --exposure area --likelihood negative-binomial --kernel se --size 3",
	"softmax":    table + "kind --kernel se --lengthscale 1 --variance 2",
	"script":     table + "level --likelihood own.py --kernel se",
	"season":     "--data rows.csv --inputs day,kind --aside name --response level --kernel se+periodic --period 7 --likelihood gaussian",
	"globe":      "--data rows.csv --inputs longitude,latitude --response level --kernel matern32 --likelihood gaussian",
	"covariance": "--data rows.csv --inputs a --response level --covariance matrix.csv --kernel covariance+linear --likelihood gaussian",
	"outline":    "--data rows.csv --inputs a,b --grid 16 --window hull --spec merged.json --kernel exponential --likelihood poisson --lengthscale 0.3 --variance 1",
	"lattice":    "--data lattice.csv --inputs i,j --response kind --kernel se --lengthscale 30 --variance 2",
	"huge":       table + "huge --likelihood negative-binomial --kernel se --size 3",
}

const script = `def log_likelihood(x, y, offset, width=1.5):
    return -((y - x - offset) / width) ** 2 / 2 - log(width)
`

// writeTables makes a new folder the current one, and fills it.
func writeTables(t *testing.T) {
	const rows = 40
	t.Chdir(t.TempDir())
	source, kinds := rand.New(rand.NewPCG(1, 2)), []string{"ash", "elm", "oak"}
	data, lattice, matrix := "name,a,b,day,longitude,latitude,area,tries,offset,level,sick,hits,count,huge,kind\n", "i,j,kind\n", ""
	for i := range rows {
		a, b, tries := 3+2*source.Float64(), 100*source.Float64(), 1+source.IntN(9)
		data += fmt.Sprintf("row%d,%.4f,%.2f,2024-%02d-%02d,%d,%.1f,%.2f,%d,%.2f,%.3f,%s,%d,%d,%d,%s\n",
			i, a, b, 1+i/28, 1+i%28, 9*i-178, 120*source.Float64()-60, 0.5+source.Float64(), tries, source.Float64(), 20+math.Sin(3*a)+0.3*source.NormFloat64(),
			[]string{"no", "yes"}[source.IntN(2)], source.IntN(tries+1), source.IntN(int(3*a)), 2_000_000_000+source.Int64N(3_000_000_000), kinds[source.IntN(3)])
		var line []string
		for j := range rows {
			line = append(line, fmt.Sprint(math.Pow(0.8, math.Abs(float64(i-j)))))
		}
		matrix += strings.Join(line, ",") + "\n"
	}
	for _, cell := range source.Perm(36) {
		lattice += fmt.Sprintf("%d,%d,%s\n", cell/6, cell%6, kinds[source.IntN(3)])
	}
	for name, content := range map[string]string{"rows.csv": data, "lattice.csv": lattice, "matrix.csv": matrix, "own.py": script, "merged.json": `{"grid": 8}`} {
		testkit.Must(0, os.WriteFile(name, []byte(content), 0o600))(t)
	}
}

func gradlab(t *testing.T, line string) []byte {
	t.Helper()
	var out, messages bytes.Buffer
	if cli.Main(strings.Fields(line), &out, &messages) != 0 {
		t.Fatalf("%s: %s", line, &messages)
	}
	return out.Bytes()
}

func contentOf(t *testing.T, path ...string) []byte {
	t.Helper()
	return testkit.Must(os.ReadFile(filepath.Join(path...)))(t)
}

type written struct {
	Likelihood string
	Basis      struct{ Kind string }
	Model      struct{ Terms []struct{ Kernel string } }
	Checks     []struct {
		V, Gradient []float64
		LogDensity  float64 `json:"log_density"`
	}
}

// export writes a target to the folder of its name.
func export(t *testing.T, name, flags string) written {
	t.Helper()
	gradlab(t, "target "+flags+" --out "+name)
	return testkit.Decode[written](t, testkit.Answer{Body: string(contentOf(t, name, "target.json"))})
}
