package store_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/plan"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/testkit/tempstore"
)

func TestAnUnpackedPlanGivesTheSameDrawsWithoutDecomposing(t *testing.T) {
	for _, dataset := range []string{"motorcycle", "heart", "cox-32"} {
		packed := fixture.Plan(t, `{"dataset": "`+dataset+`", "samplers": [{"name": "precond", "p": 0.25}], "burn_in": 10}`)
		manifest, parts, err := store.NewPacker(1<<30).Pack(t.Context(), packed)
		testkit.Must(0, err)(t)
		unpacked := testkit.Must(store.NewPacker(1<<30).Unpack(manifest, func(key string) ([]byte, error) {
			return parts[slices.IndexFunc(parts, func(p store.Part) bool { return p.Key == key })].Encode()
		}))(t)
		drawsOf := func(p *plan.Plan) []float64 {
			_, segment := p.Entries[0].NewStepper().Advance(p.Entries[0].NewChain(0), 20)
			return segment.Draws.Data
		}
		if !slices.Equal(drawsOf(unpacked), drawsOf(packed)) || !slices.Equal(unpacked.Data.Column(0), packed.Data.Column(0)) || unpacked.Model.Prior.Took != 0 ||
			!reflect.DeepEqual([]plan.Spec{unpacked.Spec, unpacked.Given}, []plan.Spec{packed.Spec, packed.Given}) {
			t.Errorf("%s came back as another plan", dataset)
		}
	}
}

func TestADataSetIsPrivateUntilSharedAndCountsAgainstItsOwnersQuota(t *testing.T) {
	library := store.NewLibrary(tempstore.Open(t), store.NewPacker(1<<20))
	ann, bob := account.User{ID: "ann", Account: "ann", Quota: account.Quota{Datasets: 1}}, account.User{ID: "bob"}
	named := func(name string) *datasets.Dataset {
		data := *testkit.Must(datasets.Load("motorcycle"))(t)
		data.Name = datasets.OwnPrefix + name
		return &data
	}
	mine, visible := named("mine"), func(user account.User) bool { return testkit.Must(library.Rows(user, "data-mine"))(t) != nil }
	testkit.Must(0, errors.Join(library.Add(t.Context(), ann, mine, store.Original{}, ""), library.Add(t.Context(), ann, mine, store.Original{}, "")))(t)
	if !isOverQuota(library.Add(t.Context(), ann, named("second"), store.Original{}, "")) || !visible(ann) || visible(bob) || visible(account.User{}) {
		t.Error("a second data set was let in, or the first is not its owner's alone")
	}
	testkit.Must(0, library.Share(ann, mine.Name, true))(t)
	if err := library.Remove(bob, mine.Name); !errors.Is(err, store.ErrNotOwn) || !visible(bob) {
		t.Errorf("another student cannot see a shared data set, or removing it gave %v", err)
	}
}

func isOverQuota(err error) bool {
	_, over := errors.AsType[account.OverQuota](err)
	return over
}

func TestWaitingFilesShareTheQuotaWithDataSetsAndGiveWayToThem(t *testing.T) {
	s, packer, data := tempstore.Open(t), store.NewPacker(1<<20), *testkit.Must(datasets.Load("motorcycle"))(t)
	library, quota := store.NewLibrary(s, packer), data.Bytes()
	ann := account.User{ID: "ann", Account: "ann", Quota: account.Quota{DataBytes: quota}}
	send := func(id string, size int) error {
		return library.AddUpload(ann, store.Upload{ID: id, Owner: ann.ID, Account: ann.Account, Content: []byte(strings.Repeat(id, size))})
	}
	expectWaiting := func(want ...string) {
		t.Helper()
		got := slices.DeleteFunc([]string{"a", "b", "c", "d"}, func(id string) bool {
			_, err := s.Upload(id, ann.ID)
			return err != nil
		})
		if !slices.Equal(got, want) {
			t.Errorf("%v are waiting, want %v", got, want)
		}
	}
	testkit.Must(0, errors.Join(send("a", quota/2), send("b", quota/2), send("c", quota/2)))(t)
	expectWaiting("b", "c")
	testkit.Must(0, library.Add(t.Context(), ann, &data, store.Original{}, ""))(t)
	expectWaiting("c")
	stored := testkit.Must(s.DatasetDisk(ann.Account))(t)
	if err := send("d", quota-stored+1); !isOverQuota(err) {
		t.Errorf("a file that cannot fit gave %v", err)
	}
	testkit.Must(0, send("d", quota-stored))(t)
	expectWaiting("d")
}

func TestAFileIsKeptOnceAndOnlyWithinTheQuota(t *testing.T) {
	s, data := tempstore.Open(t), *testkit.Must(datasets.Load("motorcycle"))(t)
	library, quota := store.NewLibrary(s, store.NewPacker(1<<20)), 3*data.Bytes()
	ann := account.User{ID: "ann", Account: "ann", Quota: account.Quota{DataBytes: quota, Datasets: 3}}
	add := func(name, letter, replaces string) (kept bool) {
		named := data
		named.Name = name
		testkit.Must(0, library.Add(t.Context(), ann, &named, store.Original{File: []byte(strings.Repeat(letter, quota/2))}, replaces))(t)
		_, original, err := library.Original(ann, name)
		return err == nil && len(original.File) == quota/2
	}
	if !add("data-a", "x", "") || !add("data-b", "x", "") || add("data-c", "y", "") || !add("data-d", "x", "data-b") {
		t.Error("the first file fits however often it is used, and the second does not")
	}
	if stored, items := testkit.Must(s.DatasetDisk(ann.Account))(t), testkit.Must(library.List(ann))(t); stored < quota/2 || stored > quota || len(items) != 3 {
		t.Errorf("%d data sets take %d bytes of %d", len(items), stored, quota)
	}
}

func TestTextCountsAgainstTheQuota(t *testing.T) {
	data := *testkit.Must(datasets.Load("motorcycle"))(t)
	data.InputNames = []string{strings.Repeat("x", account.MiB)}
	ann := account.User{ID: "ann", Account: "ann", Quota: account.Quota{DataBytes: account.MiB}}
	if err := store.NewLibrary(tempstore.Open(t), store.NewPacker(1<<20)).Add(t.Context(), ann, &data, store.Original{}, ""); !isOverQuota(err) {
		t.Errorf("got %v", err)
	}
}
