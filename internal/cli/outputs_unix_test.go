//go:build unix

package cli

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"gradlab/internal/testkit"
)

const (
	smallTable = "x,y\n1,1.5\n2,2.5\n3,2.9\n4,4.4\n"
	smallRun   = "run --data pcn.csv --samplers pcn --burn-in 5 --draws 5 "
)

// amongLinks moves to a folder with inputs, and with every kind of second name for them.
func amongLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "pcn.csv", smallTable)
	write(t, "new.csv", "x\n2.5\n")
	write(t, "spec.json", `{"samplers": [{"name": "pcn"}]}`)
	write(t, "ripley.csv", "a,b,y\n1,2,0\n2,1,1\n")
	for _, err := range []error{
		os.MkdirAll("deep/er", 0o755), os.Mkdir("figures", 0o755), os.Link("pcn.csv", "hard.csv"), os.Chmod(write(t, "kept.csv", "old"), 0o444),
		os.Symlink("pcn.csv", "soft.csv"), os.Symlink(".", "here"), os.Symlink("deep/er", "jump"), os.Symlink("later.csv", "dangling.csv"),
		os.Symlink("later", "dangling"), os.Symlink("loop", "loop"), os.Symlink("../ripley.csv", "figures/acf-ripley.svg"), syscall.Mkfifo("fifo", 0o600),
	} {
		testkit.Must(0, err)(t)
	}
}

// tree describes everything under the current folder.
func tree(t *testing.T) map[string]string {
	found := map[string]string{}
	testkit.Must(0, filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if found[path] = entry.Type().String(); entry.Type().IsRegular() {
			found[path] = contentOf(t, path)
		}
		return err
	}))(t)
	return found
}

// inShell runs a line of sh in which gradlab is this program.
func inShell(t *testing.T, line string) (output string, err error) {
	command := exec.Command("sh", "-c", `gradlab() { "$GRADLAB" "$@"; }; `+line)
	command.Env = append(os.Environ(), "GRADLAB="+testkit.Must(os.Executable())(t), asCommand+"=1")
	printed, err := command.CombinedOutput()
	return string(printed), err
}

func TestAnOutputThatWouldDoHarmIsRefusedAndLeavesNothing(t *testing.T) {
	amongLinks(t)
	before := tree(t)
	const predict = smallRun + "--predict new.csv "
	for line, cause := range map[string]string{
		smallRun + "--out .":                                      "--out ./pcn.csv: it would overwrite the file that --data reads",
		smallRun + "--out here":                                   "--data reads",
		smallRun + "--out made/..":                                "--data reads",
		smallRun + "--out jump/../..":                             "--data reads",
		smallRun + "--posterior hard.csv":                         "--data reads",
		smallRun + "--stan soft.csv":                              "--data reads",
		smallRun + "--report deep/../pcn.csv":                     "--data reads",
		smallRun + "--spec spec.json --report spec.json":          "--spec reads",
		predict + "--predictions here/new.csv":                    "--predict reads",
		predict + "--posterior p.csv --predictions p.csv":         "same file as p.csv, which --posterior writes",
		predict + "--posterior p.csv --predictions here/p.csv":    "--posterior writes",
		predict + "--posterior fifo --predictions fifo":           "--posterior writes",
		smallRun + "--posterior dangling.csv --report later.csv":  "--posterior writes",
		smallRun + "--posterior jump/../p --report deep/p":        "--posterior writes",
		smallRun + "--out a/b --posterior a/b/pcn.csv":            "--out writes",
		smallRun + "--out dangling --stan later/pcn.csv":          "--out writes",
		smallRun + "--out a/b --posterior a":                      "it is a folder",
		smallRun + "--posterior jump":                             "it is a folder",
		smallRun + "--posterior p --report p/r.html":              "the folder p/ does not exist",
		smallRun + "--out a --posterior missing/../p.csv":         "does not exist",
		smallRun + "--posterior missing/":                         "does not exist",
		smallRun + "--posterior new.csv/p.csv":                    "not a directory",
		smallRun + "--out new.csv":                                "not a folder",
		smallRun + "--posterior loop":                             "symbolic links",
		smallRun + "--posterior kept.csv":                         "read-only",
		smallRun + "--posterior /dev/fd/987":                      "not open",
		smallRun + "--posterior " + strings.Repeat("n", 300):      "too long",
		smallRun + "--out a/" + strings.Repeat("n", 300):          "too long",
		"run --dataset cox-64 --memory 1MB --out a/b":             "memory",
		"reproduce --datasets ripley --data-from . --out figures": "--data-from reads",
		"reproduce --datasets ripley --out new.csv":               "not a folder",
	} {
		expectRefusal(t, line, cause)
		if after := tree(t); !maps.Equal(before, after) {
			t.Fatalf("%s left %q", line, after)
		}
	}
}

func TestOutputsGoWhereTheirPathsLead(t *testing.T) {
	long := strings.Repeat("n", 255)
	for flags, want := range map[string][]string{
		"--out new --posterior new/p.csv":                        {"new", "new/pcn.csv", "new/p.csv"},
		"--out a/b/ --posterior a/p.csv":                         {"a", "a/b", "a/b/pcn.csv", "a/p.csv"},
		"--out jump/..":                                          {"deep/pcn.csv"},
		"--out dangling --posterior dangling.csv":                {"later", "later/pcn.csv", "later.csv"},
		"--posterior p.csv.partial --stan p.csv":                 {"p.csv.partial", "p.csv"},
		"--posterior /dev/null --stan /dev/null --report jump/r": {"deep/er/r"},
		"--posterior " + long:                                    {long},
	} {
		amongLinks(t)
		before := tree(t)
		succeed(t, smallRun+flags)
		after := tree(t)
		for _, path := range want {
			if after[path] == "" {
				t.Errorf("%s did not write %s", flags, path)
			}
			delete(after, path)
		}
		if !maps.Equal(before, after) {
			t.Errorf("%s changed other files: %q", flags, after)
		}
	}
}

func TestAReplacedFileKeepsItsPermissionsLinkAndNeighbour(t *testing.T) {
	amongLinks(t)
	write(t, "later.csv.partial", "mine")
	for _, mode := range []fs.FileMode{0o600, 0o666} {
		testkit.Must(0, os.Chmod(write(t, "later.csv", "old"), mode))(t)
		gradlab(smallRun + "--posterior dangling.csv")
		after := tree(t)
		if got := testkit.Must(os.Stat("later.csv"))(t).Mode(); got != mode || !strings.HasPrefix(after["later.csv"], "row,") {
			t.Errorf("a file of mode %v has %v, and holds %q", mode, got, after["later.csv"])
		}
		if after["later.csv.partial"] != "mine" || after["dangling.csv"] != fs.ModeSymlink.String() {
			t.Errorf("the folder has %q", after)
		}
	}
}

func TestPipesAndDescriptorsAreReadAndWrittenInPlace(t *testing.T) {
	amongLinks(t)
	gradlab(smallRun + "--posterior want.csv")
	want, run := contentOf(t, "want.csv"), "gradlab "+smallRun
	for line, before := range map[string]string{
		"cat fifo > got & " + run + "--posterior fifo && wait && test -p fifo": "",
		run + "--posterior /dev/stdout | cat > got":                            "",
		run + "--posterior /dev/stdout > got":                                  "",
		"echo old > got; " + run + "--posterior /dev/stdout >> got":            "old\n",
		"echo old > got; " + run + "--posterior /dev/fd/3 3>> got":             "old\n",
		run + "--posterior /dev/fd/3 3>&1 > /dev/null | cat > got":             "",
		"cat pcn.csv | " + run + "--data /dev/stdin --posterior got":           "",
		"cat pcn.csv > fifo & " + run + "--data fifo --posterior got":          "",
	} {
		write(t, "got", "")
		if output, err := inShell(t, line); err != nil || !strings.HasPrefix(contentOf(t, "got"), before+want) {
			t.Errorf("%s: %v, %s, and wrote %q", line, err, output, contentOf(t, "got"))
		}
	}
	for line, cause := range map[string]string{
		run + "--spec - --posterior spec.json < spec.json":      "--spec reads",
		run + "--data /dev/stdin --posterior pcn.csv < pcn.csv": "--data reads",
		run + "--posterior /dev/stdout >> pcn.csv":              "--data reads",
		run + "--posterior got > got":                           "prints goes to the same file",
	} {
		if output, err := inShell(t, line); err == nil || !strings.Contains(output, cause) {
			t.Errorf("%s: %v, %s", line, err, output)
		}
	}
}

func TestReproduceWritesEachFigureThatItChecked(t *testing.T) {
	amongLinks(t)
	succeed(t, "reproduce --datasets ripley --repeats 1 --data-from . --out a/b")
	if written := testkit.Must(filepath.Glob("a/b/*"))(t); strings.Join(written, " ") != "a/b/acf-ripley.svg a/b/trace-ripley.svg" {
		t.Errorf("it wrote %q", written)
	}
}
