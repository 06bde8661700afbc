package cli

import (
	"os"
	"testing"

	"gradlab/internal/testkit"
)

func TestARefusedTargetLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "learns.json", `{"dataset": "ripley", "samplers": [{"name": "site-joint"}]}`)
	write(t, "data.json", `{"dataset": "ripley"}`)
	for flags, cause := range map[string]string{
		"--dataset ripley": "--out",
		"--out new":        "give --dataset, --data or --spec",
		"--dataset ripley --lengthscale -1 --out new": "lengthscale",
		"--spec learns.json --out new":                "they all learn θ",
		"--spec data.json --out .":                    "would overwrite the file that --spec reads",
		"--dataset ripley --out data.json":            "it is a file, not a folder",
	} {
		expectRefusal(t, "target "+flags, cause)
	}
	if left := testkit.Must(os.ReadDir("."))(t); len(left) != 2 {
		t.Errorf("the folder has %v", left)
	}
}

func TestAScriptsTargetSaysThatItHasNoStanProgram(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "probit.py", "def log_likelihood(x, y):\n    return log_ndtr((2 * y - 1) * x)\n")
	succeed(t, "target --dataset ripley --out out")
	out, messages := succeed(t, "target --dataset ripley --likelihood probit.py --out out")
	testkit.ExpectText(t, "the messages", messages, "There is no model.stan", "model.stan: was there before")
	testkit.ExpectText(t, "the output", out, "Wrote target.npz and target.json in out")
	testkit.ExpectText(t, "target.json", contentOf(t, "out/target.json"), `"source": "def log_likelihood`)
}
