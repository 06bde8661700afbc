package store

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"testing"

	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

func part(content string) Part { return PartOf([]byte(content)) }

// addRuns adds rows that all name one part, "rows".
func addRuns(t *testing.T, s *Folder, rows ...RunRow) {
	t.Helper()
	for i := range rows {
		rows[i].Data, rows[i].Prior = part("rows").Key, part("rows").Key
	}
	testkit.Must(0, s.AddRuns(rows, []Part{part("rows")}))(t)
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func expectNotFound[T any](_ T, err error) func(*testing.T, string) {
	return func(t *testing.T, what string) {
		t.Helper()
		expect(t, what+" is not found", errors.Is(err, ErrNotFound), true)
	}
}

func TestARunsProgressIsSavedReopenedAndDeleted(t *testing.T) {
	s := open(t)
	addRuns(t, s, RunRow{ID: "a", Account: "x", Bytes: 1, Depth: 1}, RunRow{ID: "b", Account: "x", Bytes: 2}, RunRow{ID: "c", Bytes: 4})
	expect(t, "a first checkpoint", testkit.Must(s.Checkpoint("a"))(t), nil)
	done := Progress{State: "done", Pace: 2, Finished: true}
	testkit.Must(0, errors.Join(
		s.SaveRun("a", Progress{}, Length{}, []byte{7}), s.SaveRun("a", done, Length{Spec: "{}", Bytes: 8}, nil), s.RenameRun("a", "mine"),
		s.SaveRun("c", Progress{State: "paused"}, Length{}, nil), s.SaveRun("gone", done, Length{}, []byte{1}),
	))(t)
	row := testkit.Must(s.Run("a"))(t)
	expect(t, "a saved row", []any{row.Progress, row.Spec, row.Name, row.Depth}, []any{done, "{}", "mine", 1})
	expect(t, "the last checkpoint", testkit.Must(s.Checkpoint("a"))(t), []byte{7})
	expect(t, "the checkpoint of no run", testkit.Must(s.Checkpoint("gone"))(t), nil)
	expect(t, "an account's bytes", testkit.Must(s.RunBytes("x"))(t), 10+len("rows"))
	expect(t, "interrupted runs", testkit.Must(s.Interrupted())(t), []string{"b"})
	testkit.Must(0, s.ReopenRuns("queued", map[string]Length{"a": {}}))(t)
	expect(t, "interrupted runs, with one reopened", testkit.Must(s.Interrupted())(t), []string{"a", "b"})
	testkit.Must(0, errors.Join(s.DeleteRun("a"), s.DeleteRun("a")))(t)
	expectNotFound(s.Run("a"))(t, "a deleted run")
	expect(t, "its checkpoint", testkit.Must(s.Checkpoint("a"))(t), nil)
}

func TestSavingARunLeavesItsCountOfStarts(t *testing.T) {
	s := open(t)
	addRuns(t, s, RunRow{ID: "a"}, RunRow{ID: "b", Starts: 1})
	testkit.Must(0, errors.Join(s.SetStarts("a", 4), s.SetStarts("gone", 2), s.SaveRun("a", Progress{}, Length{}, []byte{1})))(t)
	expect(t, "starts", []int{testkit.Must(s.Run("a"))(t).Starts, testkit.Must(s.Run("b"))(t).Starts}, []int{4, 1})
}

func TestAnAccountsDiskCountsEachPartOnce(t *testing.T) {
	s := open(t)
	data, prior, other := part("d"), part("pp"), part("oooo")
	run := func(id, account string, prior Part) RunRow {
		return RunRow{ID: id, Account: account, Bytes: 100, Manifest: Manifest{Data: data.Key, Prior: prior.Key}}
	}
	testkit.Must(0, s.AddRuns([]RunRow{run("a", "ann", prior), run("b", "ann", prior), run("c", "bob", other)}, []Part{data, prior, other}))(t)
	bytes := func(account string, more ...Part) int {
		return testkit.Must(s.RunBytes(account, more...))(t)
	}
	expect(t, "two runs with the parts that they share", bytes("ann"), 203)
	expect(t, "with parts that are counted already", bytes("ann", data, prior), 203)
	expect(t, "with a part that only another account has", bytes("ann", other, other), 207)
	expect(t, "an account without runs", bytes("eve"), 0)
}

func TestRunsAreSearchedAndPaged(t *testing.T) {
	s := open(t)
	addRuns(t, s, RunRow{ID: "1", Name: "Übung 100%", Title: "pima", Owner: "ann"}, RunRow{ID: "2", Title: "heart", Sweep: "2"},
		RunRow{ID: "3", Title: "heart", Labels: "mgrad", Sweep: "2"}, RunRow{ID: "4", Title: "pima"})
	ids := func(rows []RunRow, err error) (joined string) {
		for _, row := range testkit.Must(rows, err)(t) {
			joined += row.ID
		}
		return joined
	}
	for _, c := range []struct {
		want   string
		search Search
	}{
		{"4321", Search{}}, {"43", Search{Limit: 2}}, {"21", Search{Before: testkit.Must(s.Run("3"))(t).Number}},
		{"1", Search{Owner: new("ann")}}, {"432", Search{Owner: new("")}}, {"1", Search{Words: "PIMA übung"}}, {"1", Search{Words: "%"}},
		{"32", Search{Words: "sweep"}}, {"421", Search{WholeSweeps: true}}, {"2", Search{WholeSweeps: true, Words: "mgrad"}},
	} {
		c.search.Limit = cmp.Or(c.search.Limit, 10)
		expect(t, fmt.Sprintf("%+v", c.search), ids(s.Runs(c.search)), c.want)
	}
	expect(t, "a sweep", ids(s.Sweep("2")), "23")
}

func TestDrawsLastUntilTheirRunIsDeleted(t *testing.T) {
	s := open(t)
	addRuns(t, s, RunRow{ID: "a"})
	first, second := s.Draws("a"), s.Draws("a")
	written, read, got := first.New(1, 3, false), second.New(1, 3, false), make([]float64, 3)
	testkit.Must(0, written.Append(testkit.Line(1, 2, 3)))(t)
	index := testkit.Must(written.Save())(t)
	first.Close()
	testkit.Must(0, errors.Join(second.Reopen(index.End()), read.Load(index), read.Read(linalg.AsRow(got), 0, 0, 1)))(t)
	second.Close()
	expect(t, "draws", got, []float64{1, 2, 3})
	testkit.Must(0, s.DeleteRun("a"))(t)
	expect(t, "a deleted run's draws are gone", s.Draws("a").Reopen(index.End()) != nil, true)
}

func TestDataSetsAreOwnedSharedAndCounted(t *testing.T) {
	s := open(t)
	add := func(owner, name string) {
		testkit.Must(0, s.AddDataset(DatasetRow{Name: name, Owner: owner, Account: owner, Info: []byte{0}, Data: part("rows").Key, Bytes: 5}, part("rows")))(t)
	}
	seenBy := func(owner string) (names string) {
		for _, d := range testkit.Must(s.Datasets(owner))(t) {
			names += d.Name
		}
		return names
	}
	add("ann", "a")
	add("bob", "b")
	add("ann", "c")
	testkit.Must(0, s.ShareDataset(testkit.Must(s.Datasets("ann"))(t)[1].Number, true))(t)
	add("ann", "a")
	expect(t, "what each sees", []string{seenBy("ann"), seenBy("bob"), seenBy("")}, []string{"ac", "ba", "a"})
	count, bytes, err := s.DatasetUse("ann", "c")
	expect(t, "an account's use", []any{count, bytes, err}, []any{1, 5, nil})
	expect(t, "its disk, with a part counted once", testkit.Must(s.DatasetDisk("ann"))(t), len("rows"))
	add("bob", "a")
	var owners []string
	for _, d := range testkit.Must(s.DatasetsNamed("a"))(t) {
		owners = append(owners, d.Owner)
	}
	expect(t, "a name's owners", owners, []string{"ann", "bob"})
}

func TestASettingKeepsItsFirstValueUntilItIsSet(t *testing.T) {
	s := open(t)
	get := func(initial string) string { return testkit.Must(s.Setting("code", initial))(t) }
	expect(t, "a setting", get("first")+get("second"), "firstfirst")
	testkit.Must(0, s.SetSetting("code", "third"))(t)
	expect(t, "a replaced setting", get(""), "third")
}
