package store

import (
	"testing"
	"time"

	"gradlab/internal/datasets"
	"gradlab/internal/store/format"
	"gradlab/internal/testkit"
)

func TestAnAccountKeepsItsLatestUploads(t *testing.T) {
	s := open(t)
	for _, id := range []string{"b1", "a1", "a2", "a3"} {
		testkit.Must(0, s.AddUpload(Upload{ID: id, Owner: id[:1], Account: id[:1], Content: []byte(id)}, 2))(t)
	}
	expect(t, "kept files", string(testkit.Must(s.Upload("a2", "a"))(t).Content)+string(testkit.Must(s.Upload("b1", "b"))(t).Content), "a2b1")
	expectNotFound(s.Upload("a1", "a"))(t, "an account's oldest file")
	expectNotFound(s.Upload("a3", "b"))(t, "another's file")
}

// addWaiting adds a file whose owner and account are the first letter of its id.
func addWaiting(t *testing.T, s *Folder, id, name, content string) {
	testkit.Must(0, s.AddUpload(Upload{ID: id, Owner: id[:1], Account: id[:1], Name: name, Content: []byte(content)}, 9))(t)
}

func stillWaiting(s *Folder, ids ...string) (found []string) {
	for _, id := range ids {
		if _, err := s.Upload(id, id[:1]); err == nil {
			found = append(found, id)
		}
	}
	return found
}

func TestUploadsAreTrimmedBySizeAndAge(t *testing.T) {
	s := open(t)
	for _, id := range []string{"a1", "b1", "a2", "a3"} {
		addWaiting(t, s, id, "", id)
	}
	testkit.Must(0, s.TrimUploads("a", 4))(t)
	stale := Upload{ID: "c1", Owner: "c", Content: []byte("c1"), Created: time.Now().Add(-UploadLife - time.Minute).Unix()}
	testkit.Must(0, s.AddUpload(stale, 9))(t)
	expect(t, "the files that fit and are fresh", stillWaiting(s, "a1", "a2", "a3", "b1", "c1"), []string{"a2", "a3", "b1"})
	expectDropped(t, s, part("a1"), "a trimmed file")
	expectDropped(t, s, part("c1"), "a stale file")
}

func TestDeletingADataSetRemovesItsOriginalFiles(t *testing.T) {
	s := open(t)
	addAndDelete := func(fileName, source string) {
		info := testkit.Must(format.EncodeInfo(datasets.Info{FileName: fileName}))(t)
		testkit.Must(0, s.AddDataset(DatasetRow{Name: "mine", Owner: "a", Info: info, Data: part("rows").Key, Source: source}, part("rows")))(t)
		number := testkit.Must(s.Datasets("a"))(t)[0].Number
		for range 2 {
			testkit.Must(0, s.DeleteDataset(number))(t)
		}
	}
	addWaiting(t, s, "a1", "pasted.csv", "original")
	addWaiting(t, s, "a2", "again.csv", "original")
	addWaiting(t, s, "a3", "pasted.csv", "another table")
	addWaiting(t, s, "a4", "old.csv", "an old table")
	addWaiting(t, s, "b1", "old.csv", "original")
	addAndDelete("pasted.csv", part("original").Key)
	expect(t, "the files that it was not made from", stillWaiting(s, "a1", "a2", "a3", "a4", "b1"), []string{"a3", "a4", "b1"})
	addAndDelete("old.csv", "")
	expect(t, "those left by a data set that knows only its file's name", stillWaiting(s, "a3", "a4", "b1"), []string{"a3", "b1"})
}
