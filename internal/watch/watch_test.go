package watch

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/engine/diag"
	"gradlab/internal/judge"
	"gradlab/internal/testkit"
)

// folder is watched by a clock that moves only when it is told to.
type folder struct {
	*Watcher
	t     testing.TB
	dir   string
	clock time.Time
}

func newFolder(t testing.TB) *folder {
	f := &folder{t: t, dir: t.TempDir(), clock: time.Now()}
	f.Watcher = New([]string{f.dir}, 1<<30)
	f.now = func() time.Time { return f.clock }
	return f
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f *folder) put(name, text string, mode int) {
	file := testkit.Must(os.OpenFile(f.path(name), os.O_WRONLY|os.O_CREATE|mode, 0o600))(f.t)
	testkit.Must(file.WriteString(text))(f.t)
	testkit.Must(0, file.Close())(f.t)
	f.clock = f.clock.Add(time.Millisecond)
	testkit.Must(0, os.Chtimes(f.path(name), f.clock, f.clock))(f.t)
}

func (f *folder) add(name, text string)     { f.put(name, text, os.O_APPEND) }
func (f *folder) rewrite(name, text string) { f.put(name, text, os.O_TRUNC) }

// after lets some time pass, and then does what Run would.
func (f *folder) after(wait time.Duration) Report {
	for behind := true; behind; {
		behind = f.look()
	}
	f.clock = f.clock.Add(wait)
	for range 3 {
		f.look()
	}
	f.renewIfDue(f.t.Context())
	return f.Report("", -1)
}

func (f *folder) soon() Report    { return f.after(500 * time.Millisecond) }
func (f *folder) settled() Report { return f.after(time.Minute) }

// expectDiagnosis compares the figures with those of a Reader, which is what gradlab diagnose uses.
func (f *folder) expectDiagnosis(names ...string) {
	f.t.Helper()
	var reader chains.Reader
	for _, name := range names {
		text := testkit.Must(os.ReadFile(f.path(name)))(f.t)
		testkit.Must(0, reader.Add(f.path(name), strings.NewReader(string(text))))(f.t)
	}
	set := testkit.Must(reader.Set())(f.t)
	var all, want []judge.Diagnosis
	for _, v := range set.Variables {
		all = append(all, judge.Diagnose(new(diag.Workspace), v.Name, v.Chains))
	}
	for _, v := range judge.WorstFirst(all) {
		want = append(want, all[v])
	}
	got, reading := f.settled(), judge.ReadDraws(all, set.Origins, set.Doubts)
	if a, b := asJSON(f.t, got.Variables), asJSON(f.t, want); a != b {
		f.t.Errorf("the figures are\n%.600s\nand not\n%.600s\nwith %+v", a, b, got.State)
	}
	if got.Sentence != reading.Headline || !got.Ended || len(got.Chains) != len(set.Origins) || !slices.Equal(got.Warnings[:len(reading.Warnings)], reading.Warnings) {
		f.t.Errorf("it says %+v, and not %+v", got.State, reading)
	}
}

func asJSON(t testing.TB, value any) string { return string(testkit.Must(json.Marshal(value))(t)) }

// rows has so many normal values in each, after a prefix that may take the row's number.
func rows(seed uint64, count, width int, prefix func(row int) string) string {
	var text strings.Builder
	random := rand.New(rand.NewPCG(seed, 1))
	for row := range count {
		if prefix != nil {
			text.WriteString(prefix(row))
		}
		for range width - 1 {
			fmt.Fprintf(&text, "%.4f,", 5+random.NormFloat64())
		}
		fmt.Fprintf(&text, "%.4f\n", 5+random.NormFloat64())
	}
	return text.String()
}

func plain(seed uint64, count int) string { return "a,b\n" + rows(seed, count, 2, nil) }

const (
	stanHead = "# model = m\n# method = sample (Default)\n#     num_samples = 300\n#     num_warmup = 400\n#     save_warmup = true\nlp__,divergent__,μ,tau\n"
	adapted  = "# Adaptation terminated\n# Step size = 0.3\n# Diagonal elements of inverse mass matrix:\n# 1, 1\n"
	elapsed  = "# \n#  Elapsed Time: 0.1 seconds (Warm-up)\n#                0.1 seconds (Sampling)\n"
)

// stanRows diverge at every hundredth.
func stanRows(seed uint64, count int) string {
	random := rand.New(rand.NewPCG(seed, 2))
	return rows(seed, count, 2, func(row int) string { return fmt.Sprintf("%.3f,%d,", random.NormFloat64(), row%100/99) })
}

func stan(seed uint64) string {
	return stanHead + stanRows(seed+100, 400) + adapted + stanRows(seed, 300) + elapsed
}

func TestAStanChainIsFollowedFromItsHeaderToItsEnd(t *testing.T) {
	f := newFolder(t)
	page := f.NewPage()
	for _, step := range []struct {
		text, sentence, state      string
		warmUp, draws, divergences int
	}{
		{stanHead, "Warm-up is under way", WarmingUp, 0, 0, -1},
		{stanRows(1, 300), "Warm-up is under way", WarmingUp, 300, 0, 0}, // as many as there are to be draws
		{stanRows(2, 100) + adapted + stanRows(3, 20) + "1,0,2,3", "too early", Sampling, 400, 20, 0},
		{".5\n" + stanRows(4, 150), "So far, ", Sampling, 400, 171, 1},
		{stanRows(5, 129) + elapsed, "", Finished, 400, 300, 2},
	} {
		f.add("1.csv", step.text)
		r := f.soon()
		c := r.Chains[0]
		if !strings.Contains(r.Sentence, step.sentence) || c.State != step.state || c.WarmUp != step.warmUp || c.Draws != step.draws || r.Draws != step.draws ||
			(step.divergences >= 0 && int(c.Divergences) != step.divergences) {
			t.Fatalf("%+v, where %.80v was expected", r.State, step)
		}
		if found := page.Show(url.Values{"find": {"ta"}}).Found; len(found) != 1 {
			t.Errorf("after %d draws, the search finds %v", step.draws, found)
		}
		// A trace that has grown is the same as one that is drawn at once.
		view := url.Values{"variable": {"tau"}}
		grown, fresh := page.Show(view).Figures[0], f.NewPage().Show(view).Figures[0]
		if asJSON(t, grown) != asJSON(t, fresh) || (grown.Empty == "" && int(grown.X.Max) != step.warmUp+step.draws) || (grown.Empty != "") != (step.warmUp == 0) {
			t.Errorf("the trace is %+v after %d draws", grown.X, step.draws)
		}
	}
	f.expectDiagnosis("1.csv")
}

func TestAChainThatStopsShortIsSilentAndItsHalfLineIsNeverRead(t *testing.T) {
	f := newFolder(t)
	f.add("1.csv", stanHead+stanRows(1, 400)+adapted+stanRows(2, 150)+"1,0,2,3")
	r := f.settled()
	if c := r.Chains[0]; c.State != Silent || c.Silence != 60 || c.Draws != 150 || r.Ended || !r.CaughtUp || !strings.HasPrefix(r.Sentence, "So far, ") {
		t.Errorf("%+v", r.State)
	}
}

func TestALastLineWithNoEndIsTakenAfterAWhileAndTakenBack(t *testing.T) {
	for _, count := range []int{20, 300} {
		f := newFolder(t)
		f.add("1.csv", plain(1, count)+"5.1,4")
		if r := f.soon(); r.Chains[0].Draws != count {
			t.Errorf("half a number was read: %+v", r.State)
		}
		f.expectDiagnosis("1.csv")
		f.add("1.csv", "9.5\n"+rows(2, 5, 2, nil))
		f.expectDiagnosis("1.csv")
	}
}

func TestAChainThatStartsLateJoinsOnceItCostsTheOthersLittle(t *testing.T) {
	f := newFolder(t)
	f.add("2.csv", plain(2, 1000))
	f.add("3.csv", "a,b\n"+strings.Repeat("1,2\n", 1000))
	f.add("4.csv", plain(4, 1000))
	f.add("1.csv", plain(1, 20))
	r := f.soon()
	if r.Draws != 1000 || r.Chains[0].Compared || !r.Chains[1].Compared || r.Variables[0].Apart != 3 || !strings.HasPrefix(r.Variables[0].Reason, "chain 3 ") {
		t.Errorf("%+v", r)
	}
	testkit.ExpectText(t, "the warning", r.Warnings[0], "Chain 3 (", "3.csv")
	f.rewrite("3.csv", plain(3, 1000))
	testkit.ExpectText(t, "the sentence", f.settled().Sentence, "only 3 of the 4 chains")
	f.add("1.csv", rows(5, 400, 2, nil))
	if r = f.settled(); r.Draws != 420 || !r.Chains[0].Compared {
		t.Errorf("%+v", r.State)
	}
}

func TestAFileThatIsOverwrittenIsReadAgain(t *testing.T) {
	old := plain(1, 2000)
	middle := strings.Index(old[len(old)/2:], "\n") + len(old)/2 + 1
	for name, overwrite := range map[string]func(*folder){
		"shorter":     func(f *folder) { f.rewrite("1.csv", plain(2, 300)) },
		"as long":     func(f *folder) { f.rewrite("1.csv", plain(2, 2000)) },
		"longer":      func(f *folder) { f.rewrite("1.csv", plain(2, 2500)) },
		"its middle":  func(f *folder) { f.rewrite("1.csv", old[:middle]+"9"+old[middle+1:]) },
		"middle, end": func(f *folder) { f.rewrite("1.csv", old[:middle]+"9"+old[middle+1:]+"1,2\n") },
		"a new model": func(f *folder) { f.rewrite("1.csv", stan(1)) },
		"renamed": func(f *folder) {
			f.add("1.tmp", plain(2, 2000))
			testkit.Must(0, os.Rename(f.path("1.tmp"), f.path("1.csv")))(f.t)
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			f.add("1.csv", old)
			f.settled()
			overwrite(f)
			f.settled()
			f.expectDiagnosis("1.csv")
		})
	}
}

func TestTheFiguresOfADeletedFileGoAtOnce(t *testing.T) {
	f := newFolder(t)
	f.add("1.csv", plain(1, 200))
	f.add("2.csv", plain(2, 200))
	f.settled()
	testkit.Must(0, os.Remove(f.path("1.csv")))(t)
	f.look()
	if r := f.Report("", -1); len(r.Variables) > 0 || len(r.Chains) != 1 || r.CaughtUp {
		t.Errorf("%+v", r)
	}
	f.expectDiagnosis("2.csv")
}

func TestStrayFilesAndOtherModelsAreLeftOutByName(t *testing.T) {
	f := newFolder(t)
	for name, text := range map[string]string{
		"out_1.csv": stan(1), "out_2.csv": stan(2), "out_3.csv": stan(1), "other.csv": strings.Replace(stan(3), "tau", "sigma", 1),
		"out_1_config.json": "{}", "run-stdout.txt": "1\n2\n", "data.csv": plain(1, 50), "model": "\x7fELF\x02\x01\x01\x00\x00", "empty.csv": "",
		"log.txt":     strings.Repeat("Iteration: 1 / 2000 [  0%]  (Warmup)\n\nGradient evaluation took 1e-05 seconds\n", 150),
		"diag.csv":    "lp__,energy__,a,p_a,g_a\n" + rows(1, 50, 5, nil),
		"profile.csv": "name,thread_id,total_time,autodiff_calls\nlik,1,0.1,20\n",
	} {
		f.add(name, text)
	}
	r := f.settled()
	if len(r.Chains) != 3 || r.Chains[2].Compared || len(r.Variables) != 3 || len(r.LeftOut) != 7 {
		t.Errorf("%+v", r)
	}
	testkit.ExpectText(t, "the warnings", strings.Join(r.Warnings, " "), "other.csv: it is of another model", "out_3.csv: the chain has the same draws")
	testkit.ExpectText(t, "the files", fmt.Sprint(r.LeftOut), "Stan's diagnostic file", "Stan's profile", "no draws yet")
}

func TestABadLineIsNamedAndTheRestAreRead(t *testing.T) {
	for _, bad := range []string{"1,oops", "1,2,3", "1", `"1,2`, "1\x00\x01,2"} {
		for _, before := range []int{0, 5, 400} {
			f := newFolder(t)
			f.add("1.csv", plain(1, before)+bad+"\n"+rows(2, 500-before, 2, nil))
			if r := f.settled(); r.Draws != 500 || len(r.Variables) != 2 || !strings.Contains(strings.Join(r.Warnings, ""), fmt.Sprint(" ", before+2)) || strings.Contains(r.Sentence, "no fault") {
				t.Errorf("%q after %d rows: %+v", bad, before, r.State)
			}
		}
	}
}

func TestABadLineIsNamedWhileItIsTooEarlyForAReading(t *testing.T) {
	f := newFolder(t)
	f.add("1.csv", plain(1, 20)+"1,oops\n")
	r := f.soon()
	testkit.ExpectText(t, "the reading", fmt.Sprint(r.Sentence, r.Warnings), "too early", `line 22, column "b"`)
}

func TestAtTheLimitOfMemoryTheOldestRowsGo(t *testing.T) {
	f := newFolder(t)
	f.memory = 100_000
	f.add("1.csv", strings.Replace(stanHead, "= 300", "= 9000", 1)+stanRows(1, 400)+adapted)
	page := f.NewPage()
	for batch := range uint64(20) {
		f.add("1.csv", stanRows(batch+2, 400))
		f.soon()
		if page.Show(nil); f.bytes() > f.memory {
			t.Fatalf("it holds %d bytes", f.bytes())
		}
	}
	r := f.settled()
	if c := r.Chains[0]; c.Draws != 8000 || c.WarmUp != 400 || c.Divergences != 80 || r.Draws < 500 || r.Draws > 2000 || page.Show(nil).Figures[0].X.Max != 8400 {
		t.Errorf("%+v", r.State)
	}
	testkit.ExpectText(t, "the warnings", strings.Join(r.Warnings, " "), "Raise --memory")
}

func TestCostlyFiguresWaitForMoreDrawsOrForQuietButCountsDoNot(t *testing.T) {
	f := newFolder(t)
	f.add("1.csv", plain(1, 30_000))
	f.soon()
	for _, step := range []struct{ added, count, basis int }{{1, 30_001, 30_000}, {2000, 32_001, 30_000}, {1000, 33_001, 33_001}, {1, 33_002, 33_001}} {
		f.add("1.csv", rows(2, step.added, 2, nil))
		if r := f.soon(); r.Chains[0].Draws != step.count || r.Draws != step.basis || r.CaughtUp != (step.count == step.basis) {
			t.Errorf("%+v: %+v", step, r.State)
		}
	}
	f.expectDiagnosis("1.csv")
}

func TestAPathMayBeAPatternOrAFolderThatComesLater(t *testing.T) {
	f := newFolder(t)
	f.paths = []string{f.path("*/c-*.csv"), f.path("later"), f.path("later/c-1.csv")}
	testkit.ExpectText(t, "the sentence", f.soon().Sentence, "Waiting for a file")
	for _, dir := range []string{"later", "other"} {
		testkit.Must(0, os.Mkdir(f.path(dir), 0o700))(t)
	}
	f.add("later/c-1.csv", plain(1, 50))
	f.add("other/c-2.csv", plain(2, 50))
	f.add("other/unmatched.csv", plain(3, 50))
	f.expectDiagnosis("later/c-1.csv", "other/c-2.csv")
}

func TestAVariableIsFoundHoweverItsIndexIsWritten(t *testing.T) {
	f := newFolder(t)
	f.add("1.csv", "theta.10,theta.1,mu\n"+rows(1, 50, 3, nil))
	f.settled()
	if found := f.Report("Theta[1]", -1).Variables; len(found) != 2 || found[0].Variable != "theta.1" {
		t.Errorf("%+v", found)
	}
}
