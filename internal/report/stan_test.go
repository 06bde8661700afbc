package report_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/record"
	"gradlab/internal/record/draws"
	"gradlab/internal/report"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

var keepZips = flag.String("keep-zips", "", "a folder for the zips that no command can make on demand, which interop loads")

// unstarted is a run on six rows, before its first iteration.
func unstarted(t *testing.T, spec string) *analysis.Analysis {
	draft := fixture.Draft(t, spec, fixture.Shape{Rows: 6, Inputs: 1, Classes: 2}.Dataset(t))
	return analysis.New(record.New(testkit.Must(draft.Build(model.Decompose))(t), draws.InMemory()))
}

func advanced(t *testing.T, spec string) *analysis.Analysis {
	run := unstarted(t, spec)
	fixture.Advance(t, run.Record, math.MaxInt)
	return run
}

// stanZip exports a run. With -keep-zips, one that has a name is kept under it.
func stanZip(t *testing.T, run *analysis.Analysis, name string) *zip.Reader {
	var file bytes.Buffer
	testkit.Must(0, report.WriteStanZip(&file, run.Samplers...))(t)
	if *keepZips != "" && name != "" {
		testkit.Must(0, os.WriteFile(filepath.Join(*keepZips, name), file.Bytes(), 0o644))(t)
	}
	return testkit.Must(zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len())))(t)
}

func entryText(t *testing.T, archive *zip.Reader, name string) string {
	return string(testkit.Must(fs.ReadFile(archive, name))(t))
}

func numberIn(t *testing.T, text, pattern string) float64 {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("no %s in\n%.900s", pattern, text)
	}
	return testkit.Must(strconv.ParseFloat(match[1], 64))(t)
}

func drawLines(text string) []string {
	return regexp.MustCompile(`(?m)^[-\d].*`).FindAllString(text, -1)
}

func TestStanFilesGiveEachChainsOwnStepSizeAndTimes(t *testing.T) {
	run := advanced(t, `{"samplers": [{"name": "mgrad"}, {"name": "ellipt"}], "chains": 2, "burn_in": 30, "draws": 20}`)
	archive := stanZip(t, run, "")
	for c, log := range run.Samplers[0].Chains {
		text, state := entryText(t, archive, fmt.Sprintf("mgrad-%d.csv", c+1)), log.State()
		if got := numberIn(t, text, `# Adaptation terminated\n# Step size = (.+)\nlp__,accept_stat__,stepsize__,x\.1,`); got != log.Traces().Delta[30] {
			t.Errorf("chain %d has the step size %v, and drew with %v", c+1, got, log.Traces().Delta[30])
		}
		for phase, want := range map[string]float64{"Warm-up": state.BurnInSeconds, "Sampling": state.Seconds - state.BurnInSeconds, "Total": state.Seconds} {
			if got := numberIn(t, text, ` ([\d.]+) seconds \(`+phase+`\)`); math.Abs(got-want) > 1e-6 {
				t.Errorf("chain %d gives %v s for %s, not %v", c+1, got, phase, want)
			}
		}
	}
	if text := entryText(t, archive, "ellipt-1.csv"); strings.Contains(text, "Step size") {
		t.Errorf("ellipt has no step size, but got\n%.900s", text)
	}
}

func TestAStoppedRunsStanFilesHaveTheDrawsThatEveryChainReached(t *testing.T) {
	run := unstarted(t, `{"samplers": [{"name": "mgrad"}, {"name": "pcn", "burn_in": 500}], "chains": 3, "burn_in": 100, "draws": 1000}`)
	for _, s := range run.Samplers {
		for c, log := range s.Chains {
			next, segment := s.NewStepper().Advance(log.State(), 400-50*c)
			testkit.Must(0, log.Append(next, segment))(t)
		}
	}
	archive := stanZip(t, run, "stopped.zip")
	for _, stem := range []string{"mgrad-1", "mgrad-2", "mgrad-3"} {
		text, config := entryText(t, archive, stem+".csv"), entryText(t, archive, stem+"_config.json")
		if len(drawLines(text)) != 200 || numberIn(t, text, `num_samples = (\d+)`) != 200 || numberIn(t, config, `"num_samples": (\d+)`) != 200 {
			t.Errorf("%s has %d draws, under\n%.300s", stem, len(drawLines(text)), text)
		}
	}
	if text := entryText(t, archive, "pcn-1.csv"); len(drawLines(text)) != 0 || strings.Contains(text, "Adaptation terminated") {
		t.Errorf("pcn was stopped in burn-in, but got\n%.900s", text)
	}
}

func TestAZipHasOneCSVFileAndOneConfigForEachChainWhateverTheLabels(t *testing.T) {
	run := advanced(t, `{"chains": 11, "burn_in": 2, "draws": 4, "samplers": [{"name": "mgrad"}, {"name": "mgrad"},
		{"name": "pcn", "label": "mgrad-1"}, {"name": "pcn", "label": "mgrad-"}, {"name": "pcn", "label": "mgrad-1_config"}]}`)
	archive := stanZip(t, run, "")
	var got, chains, configs []string
	for _, entry := range archive.File {
		got = append(got, entry.Name)
	}
	for _, label := range []string{"mgrad", "mgrad-2", "mgrad-1", "mgrad-", "mgrad-1_config"} {
		for id := 1; id <= 11; id++ {
			stem := fmt.Sprint(label, "-", id)
			chains, configs = append(chains, stem+".csv"), append(configs, stem+"_config.json")
			var config struct {
				ID     int
				Output struct{ File string }
			}
			testkit.Must(0, json.Unmarshal([]byte(entryText(t, archive, stem+"_config.json")), &config))(t)
			if config.ID != id || config.Output.File != stem+".csv" {
				t.Errorf("the config of %s is %+v", stem, config)
			}
		}
	}
	if !slices.Equal(got, slices.Concat(chains, configs)) || len(slices.Compact(slices.Sorted(slices.Values(got)))) != len(got) {
		t.Errorf("the zip has %q", got)
	}
}
