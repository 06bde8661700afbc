package cli

import (
	"archive/zip"
	"io/fs"
	"os"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestScriptsTakeTheirLabelsFromTheirFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(0, os.Mkdir("other", 0o700))(t)
	names := []string{"mgrad.py", "mgrad", "walk.py", "other/walk.py", "pcn.PY", "_it's mine.py", "other/mgrad.py"}
	for _, name := range names {
		write(t, name, fixture.Example("pcn"))
	}
	var labels []string
	for _, entry := range testkit.Must(entriesOf(names))(t) {
		labels = append(labels, entry.Name+" "+entry.Label)
	}
	testkit.ExpectText(t, "the entries", strings.Join(labels, ", "), "script mgrad.py, mgrad , script walk, script walk-2, script pcn, script it_s mine, script mgrad.py-2")
}

func TestAFileThatIsNoScriptIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(0, os.Mkdir("folder.py", 0o700))(t)
	for samplers, cause := range map[string]string{
		"missing.py": "missing.py", "folder.py": "folder.py: ", "script": "give a script as its file",
		write(t, "huge.py", strings.Repeat("#\n", 10_001)):                     "huge.py: it is too long",
		write(t, "binary.py", "\xff\xfed\x00e\x00f\x00"):                       "binary.py: it is not plain text",
		write(t, "empty.py", ""):                                               "empty.py: line 1: ",
		write(t, "typo.py", "def step(here, delta):\r\n    return her, 0\r\n"): "typo.py: line 2: ",
		write(t, "pcn.py", fixture.Example("pcn")) + " --report pcn.py":        "--samplers",
	} {
		expectRefusal(t, "run --dataset ripley --samplers mgrad,"+samplers, cause)
	}
}

func TestAScriptThatFailsLeavesWhatThereIsAndExitsWith1(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "loop.py", fixture.Runaway)
	const run = "run --dataset motorcycle --burn-in 20 --draws 30 --out out --stan draws.zip --posterior p.csv --samplers "
	code, out, messages := gradlab(run + "loop.py")
	testkit.ExpectText(t, "alone", out+messages, "No winner: loop has stopped with an error", "p.csv: not written", "gradlab: loop stopped at line 2: ")
	if code != 1 {
		t.Errorf("alone, it exits with %d", code)
	}

	source := fixture.FailsAtOnce + "# </pre><script>'$(x)'\n"
	write(t, "loop.py", source)
	code, out, messages = gradlab(run + "loop.py,mgrad --json --report report.html")
	result := testkit.Decode[analysis.Result](t, testkit.Answer{Body: out})
	if code != 1 || !strings.HasPrefix(result.Samplers[0].Error, "line 2: ") || result.Spec.Samplers[0].Source != source || len(cellsOf(t, "out/mgrad.csv")) != 31 {
		t.Errorf("exit %d, with the error %q: %s", code, result.Samplers[0].Error, messages)
	}
	zipped := strings.NewReader(contentOf(t, "draws.zip"))
	archive := testkit.Must(zip.NewReader(zipped, zipped.Size()))(t)
	report := contentOf(t, "report.html")
	if string(testkit.Must(fs.ReadFile(archive, "loop.py"))(t)) != source || strings.Contains(report, "<script>") {
		t.Error("the zip lacks the script, or the report has it as markup")
	}
	testkit.ExpectText(t, "the report", report, "\n# &lt;/pre&gt;", "stopped with an error: “line 2", "gradlab run --spec -")
}
