package files_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/testkit"
)

// numPy runs testdata/verify.py on the current folder.
func numPy(t *testing.T, args ...string) {
	t.Helper()
	command := testkit.Python(t, "json", append([]string{filepath.Join(testkit.Root(), "internal/target/files/testdata/verify.py")}, args...)...)
	command.Dir = testkit.Must(os.Getwd())(t)
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}

func TestNumPyRebuildsEveryLikelihoodAndKernel(t *testing.T) {
	testkit.Long(t)
	writeTables(t)
	for _, name := range []string{"heart", "cox-32"} {
		testkit.Must(0, os.WriteFile(name+".csv", contentOf(t, testkit.Root(), "internal/datasets/files", name+".csv"), 0o600))(t)
	}
	seen := map[string]bool{}
	for name, flags := range cases {
		w := export(t, name, flags)
		seen[w.Likelihood], seen[w.Likelihood+" on "+w.Basis.Kind] = true, true
		for _, term := range w.Model.Terms {
			seen[term.Kernel] = true
		}
		result := gradlab(t, "run "+flags+" --samplers pcn --burn-in 20 --draws 5 --seed 7 --json --out "+name)
		testkit.Must(0, os.WriteFile(filepath.Join(name, "result.json"), result, 0o600))(t)
	}
	for _, name := range slices.Concat(model.FamilyNames(), model.KernelNames(), []string{model.ScriptName, model.Given.Name, "softmax on grid"}) {
		if !seen[name] {
			t.Errorf("no case has %s", name)
		}
	}
	numPy(t, append([]string{"rebuild"}, slices.Sorted(maps.Keys(cases))...)...)
}

func TestALargeGridHasOnlyItsBlocks(t *testing.T) {
	testkit.Long(t)
	writeTables(t)
	const points = "--data rows.csv --inputs a,b --window box --likelihood poisson --kernel exponential --lengthscale 0.3 --variance 1 --prior-mean 0 --grid "
	export(t, "below", points+"44")
	export(t, "above", points+"46")
	numPy(t, "threshold", "below", "above")
}
