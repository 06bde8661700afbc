package store_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/store"
	"gradlab/internal/store/format"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/tempstore"
)

func isOverQuota(err error) bool {
	_, over := errors.AsType[account.OverQuota](err)
	return over
}

func TestWaitingFilesShareTheQuotaWithDataSetsAndGiveWayToThem(t *testing.T) {
	s, packer, data := tempstore.Open(t), store.NewPacker(1<<20), *testkit.Must(datasets.Load("motorcycle"))(t)
	library, quota, stored := store.NewLibrary(s, packer), data.Bytes(), len(testkit.Must(format.EncodeDataset(&data))(t))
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
	testkit.Must(0, library.Add(t.Context(), ann, &data, nil))(t)
	expectWaiting("c")
	if err := send("d", quota-stored+1); !isOverQuota(err) {
		t.Errorf("a file that cannot fit gave %v", err)
	}
	testkit.Must(0, send("d", quota-stored))(t)
	expectWaiting("d")
}

func TestTextCountsAgainstTheQuota(t *testing.T) {
	data := *testkit.Must(datasets.Load("motorcycle"))(t)
	data.InputNames = []string{strings.Repeat("x", account.MiB)}
	ann := account.User{ID: "ann", Account: "ann", Quota: account.Quota{DataBytes: account.MiB}}
	if err := store.NewLibrary(tempstore.Open(t), store.NewPacker(1<<20)).Add(t.Context(), ann, &data, nil); !isOverQuota(err) {
		t.Errorf("got %v", err)
	}
}
