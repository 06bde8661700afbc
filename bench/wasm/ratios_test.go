//go:build !js

package wasm

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"text/tabwriter"

	"gradlab/internal/testkit"
)

var (
	rounds = flag.Int("rounds", 3, "how often each build does each job")
	jobs   = flag.String("jobs", ".", "a pattern that chooses the jobs")
)

// build compiles this package's benchmarks, and returns the command that runs them.
func build(b *testing.B, forBrowser bool, tags string) []string {
	program := filepath.Join(b.TempDir(), "jobs.exe")
	compile, command := exec.Command("go", "test", "-c", "-tags", tags, "-o", program), []string{program}
	if forBrowser {
		compile.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
		command = []string{"node", filepath.Join(testkit.Root(), "tools", "wasm-exec.js"), program}
	}
	output(b, compile)
	return append(command, "-test.cpu", "1", "-test.benchtime", "500ms", "-test.bench", "Jobs/("+*jobs+")")
}

func output(b *testing.B, command *exec.Cmd) string {
	printed, err := command.CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %v\n%s", command, err, printed)
	}
	return string(printed)
}

var timing = regexp.MustCompile(`BenchmarkJobs/(\S+)\s+\d+\s+(\d+) ns/op`)

// BenchmarkAgainstNative has three builds take turns at BenchmarkJobs, on one core. It prints the best time of each.
func BenchmarkAgainstNative(b *testing.B) {
	commands := [][]string{build(b, false, ""), build(b, true, ""), build(b, true, "purego")}
	var names []string
	milliseconds := map[string]*[3][]float64{}
	for range *rounds {
		for i, command := range commands {
			for _, line := range timing.FindAllStringSubmatch(output(b, exec.Command(command[0], command[1:]...)), -1) {
				name := line[1]
				if milliseconds[name] == nil {
					names, milliseconds[name] = append(names, name), new([3][]float64)
				}
				milliseconds[name][i] = append(milliseconds[name][i], testkit.Must(strconv.ParseFloat(line[2], 64))(b)/1e6)
			}
		}
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "job\tnative, ms\twith vectors, ms\tratio\tplain, ms\tratio\t")
	for _, name := range names {
		native, vectors, plain := slices.Min(milliseconds[name][0]), slices.Min(milliseconds[name][1]), slices.Min(milliseconds[name][2])
		fmt.Fprintf(table, "%s\t%.1f\t%.1f\t%.1f\t%.1f\t%.1f\t\n", name, native, vectors, vectors/native, plain, plain/native)
	}
	testkit.Must(0, table.Flush())(b)
}
