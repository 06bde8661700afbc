package reproducer

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/store"
	"gradlab/internal/teach/paper"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/tempstore"
)

var (
	quickRipley = paper.Key{Scale: paper.Quick, Table: "ripley"}
	fullRipley  = paper.Key{Scale: paper.Full, Table: "ripley"}
)

// disk is a store that can be made full.
type disk struct {
	*store.Folder
	full atomic.Bool
}

func (d *disk) SetLargeSetting(name, value string) error {
	if d.full.Load() {
		return store.ErrFull
	}
	return d.Folder.SetLargeSetting(name, value)
}

// served is a queue whose runs are cut to a few iterations.
type served struct {
	*Queue
	t     *testing.T
	close func()
	// runs counts those that were started. The one numbered holdAt waits to be stopped, and the one numbered failAt fails.
	runs, holdAt, failAt atomic.Int32
}

func serve(t *testing.T, settings Settings, version string) *served {
	s, manager := &served{t: t}, host.NewManager(host.Config{})
	run := func(ctx context.Context, draft *plan.Draft, started, ranked func(*analysis.Analysis)) error {
		switch s.runs.Add(1) {
		case s.holdAt.Load():
			<-ctx.Done()
			return ctx.Err()
		case s.failAt.Load():
			return errors.New("there is no memory for it")
		}
		spec := draft.Given
		spec.BurnIn, spec.Draws, spec.EqualSeconds = new(2), new(30), nil
		short, err := plan.Check(spec, draft.Data)
		if err != nil {
			return err
		}
		return manager.Rank(ctx, short, host.Options{}, started, ranked)
	}
	s.Queue = New(Config{settings, run, func(string) (*datasets.Dataset, error) { return nil, nil }, version})
	ctx, stop := context.WithCancel(t.Context())
	var serving sync.WaitGroup
	serving.Go(func() { s.Serve(ctx) })
	s.close = sync.OnceFunc(func() {
		stop()
		serving.Wait()
		manager.Close()
	})
	t.Cleanup(s.close)
	return s
}

func (s *served) add(scale paper.Scale, tables ...string) {
	s.t.Helper()
	testkit.Must(0, s.Add(scale, tables...))(s.t)
}

func (s *served) finish(scale paper.Scale, tables ...string) paper.Status {
	s.t.Helper()
	s.add(scale, tables...)
	testkit.Eventually(s.t, "the queue is empty", func() bool { return len(s.Status().Queue) == 0 })
	return s.Status()
}

// hold starts a table, and returns when it has two rows and is stuck on its third.
func (s *served) hold(key paper.Key) {
	s.holdAt.Store(s.runs.Load() + 3)
	s.add(key.Scale, key.Table)
	testkit.Eventually(s.t, "the third row is begun", func() bool { return s.runs.Load() == s.holdAt.Load() })
}

func versionOf(status paper.Status, key paper.Key) string {
	return status.Kept(key.Scale).Made[key.Table].Version
}

func written(t *testing.T, report paper.Report, write func(paper.Report, io.Writer) error) string {
	var text strings.Builder
	testkit.Must(0, write(report, &text))(t)
	return text.String()
}

func TestEveryKindOfTableIsTheSameAfterARestart(t *testing.T) {
	folder, names := tempstore.Open(t), []string{"ripley", "sweep", "theta", "mnist"}
	before := serve(t, folder, "v1").finish(paper.Quick, names...).Kept(paper.Quick)
	after := serve(t, folder, "v2").Status().Kept(paper.Quick)
	if len(after.Made) != 4 || len(after.Figures) != 7 || after.Made["ripley"].Repeats != 2 || after.Made["theta"].Repeats != 1 {
		t.Fatalf("it has %d figures, and %v", len(after.Figures), after.Made)
	}
	for _, format := range paper.Formats {
		if got, want := written(t, after, format.Write), written(t, before, format.Write); got != want {
			t.Errorf("its %s is\n%s\nand was\n%s", format.Title, got, want)
		}
	}
	for i, figure := range before.Figures {
		if string(after.Figures[i].JSON()) != string(figure.JSON()) || after.Figures[i].Title != figure.Title {
			t.Errorf("the figure %s has changed", figure.Name)
		}
	}
	rows := map[string]int{}
	for _, line := range testkit.Must(csv.NewReader(strings.NewReader(written(t, after, paper.Report.WriteCSV))).ReadAll())(t)[1:] {
		if rows[line[0]]++; line[1] != "quick" || line[4] != "v1" {
			t.Errorf("a row begins %q", line[:5])
		}
	}
	if rows["ripley"] != 7 || rows["sweep"] == 0 || rows["theta"] != 4 || rows["mnist"] != 4 {
		t.Errorf("the CSV file has these rows: %v", rows)
	}
}

func TestAKeptTableIsReplacedOnlyByAFinishedOneOfItsScale(t *testing.T) {
	folder := tempstore.Open(t)
	serve(t, folder, "v1").finish(paper.Quick, "ripley")
	q := serve(t, folder, "v2")
	expectFirst := func(when string, status paper.Status) {
		t.Helper()
		if versionOf(status, quickRipley) != "v1" || status.Tables[quickRipley].Report.Tables[0].Rows[6].Here == nil {
			t.Errorf("%s, the kept table is %+v", when, status.Tables[quickRipley].Report.Made)
		}
	}
	q.hold(quickRipley)
	expectFirst("while it is run again", q.Status())
	q.Stop()
	expectFirst("after a stop", q.Status())

	q.hold(fullRipley)
	if full := q.Status().Tables[fullRipley]; full.Kept || full.Report.Tables[0].Rows[1].Here == nil || q.Status().Count(paper.Full) != 0 {
		t.Errorf("a table with two rows is %+v", full)
	}
	q.Stop()
	if status := q.Status(); !status.Stopped || status.Tables[fullRipley].Report.Tables != nil || status.Foremost() != paper.Quick {
		t.Errorf("a stop leaves %+v", status.Tables[fullRipley])
	}

	q.failAt.Store(q.runs.Load() + 2)
	q.add(paper.Quick, "ripley")
	status := q.finish(paper.Full, "ripley")
	expectFirst("after a failure and another scale", status)
	testkit.ExpectError(t, "the failed table", status.Tables[quickRipley].Failure, "no memory")
	if versionOf(status, fullRipley) != "v2" || status.Stopped {
		t.Errorf("the table after a failed one is %+v", status.Tables[fullRipley].Report.Made)
	}

	q.hold(quickRipley)
	q.close()
	q = serve(t, folder, "v3")
	expectFirst("after a restart in mid-run", q.Status())
	if status := q.finish(paper.Quick, "ripley"); versionOf(status, quickRipley) != "v3" || versionOf(status, fullRipley) != "v2" {
		t.Errorf("the versions are %q and %q", versionOf(status, quickRipley), versionOf(status, fullRipley))
	}
}

func TestAskingAgainOrForMoreInterruptsNothing(t *testing.T) {
	q := serve(t, tempstore.Open(t), "v1")
	q.hold(quickRipley)
	q.add(paper.Quick, "ripley", "ripley")
	q.add(paper.Full, "ripley")
	q.add(paper.Full, "ripley")
	testkit.ExpectError(t, "a table without rows", q.Add(paper.Quick, "heart", "australian"), "australian.dat")
	testkit.ExpectError(t, "an unknown table", q.Add(paper.Quick, "heart", "tables"), `"tables" is not one of`)
	if status := q.Status(); !slices.Equal(status.Queue, []paper.Key{quickRipley, fullRipley}) || q.runs.Load() != 3 || !(status.Share > 0 && status.Share < 0.1) {
		t.Errorf("after %d runs the queue is %v, and %v is done", q.runs.Load(), status.Queue, status.Share)
	}
}

func TestAFullDiskKeepsTheOldTableAndSavesTheNewOneLater(t *testing.T) {
	d := &disk{Folder: tempstore.Open(t)}
	serve(t, d, "v1").finish(paper.Quick, "ripley")
	d.full.Store(true)
	q := serve(t, d, "v2")
	status := q.finish(paper.Quick, "ripley")
	stored := func() string { return versionOf(serve(t, d, "").Status(), quickRipley) }
	if !errors.Is(status.Tables[quickRipley].Unsaved, store.ErrFull) || versionOf(status, quickRipley) != "v2" || stored() != "v1" {
		t.Errorf("%q is shown and %q stored: %v", versionOf(status, quickRipley), stored(), status.Tables[quickRipley].Unsaved)
	}
	d.full.Store(false)
	q.close()
	if err := q.Status().Tables[quickRipley].Unsaved; err != nil || stored() != "v2" {
		t.Errorf("with room again, %q is stored: %v", stored(), err)
	}
}

func TestADamagedTableSparesTheOthersAndIsLeftUntilItIsRun(t *testing.T) {
	folder := tempstore.Open(t)
	serve(t, folder, "v1").finish(paper.Quick, "ripley")
	testkit.Must(0, folder.SetSetting(settingName(fullRipley), `{"format":`))(t)
	q := serve(t, folder, "v2")
	if status := q.Status(); !errors.Is(status.Tables[fullRipley].Unreadable, paper.ErrDamaged) || status.Count(paper.Quick) != 1 || status.Count(paper.Full) != 0 ||
		testkit.Must(folder.Setting(settingName(fullRipley), ""))(t) != `{"format":` {
		t.Errorf("the damaged table is %+v", status.Tables[fullRipley])
	}
	if table := q.finish(paper.Full, "ripley").Tables[fullRipley]; !table.Kept || table.Unreadable != nil {
		t.Errorf("a new run leaves %v", table.Unreadable)
	}
}
