package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"testing"

	"gradlab/internal/testkit"
)

func expectDropped(t *testing.T, s *Folder, p Part, what string) {
	t.Helper()
	testkit.Eventually(t, what+" is dropped", func() bool {
		_, err := s.Part(p.Key)
		return errors.Is(err, ErrNotFound)
	})
}

func TestAPartLastsWhileSomethingNamesIt(t *testing.T) {
	s := open(t)
	broken := Part{Key: part("broken").Key, stream: func(io.Writer) error { return errors.New("no") }}
	expect(t, "a part that cannot be encoded fails", s.AddRuns([]RunRow{{ID: "x"}}, []Part{part("whole"), broken}) != nil, true)
	expectDropped(t, s, part("whole"), "a part of a failed change")
	expectNotFound(s.Run("x"))(t, "its run")

	testkit.Must(0, s.AddDataset(DatasetRow{Name: "mine", Info: []byte{0}, Data: part("rows").Key}, part("rows")))(t)
	addRuns(t, s, RunRow{ID: "a"})
	testkit.Must(0, s.DeleteDataset(testkit.Must(s.Datasets(""))(t)[0].Number))(t)
	expect(t, "a part that a run uses", testkit.Must(s.Part(part("rows").Key))(t), []byte("rows"))
	testkit.Must(0, s.DeleteRun("a"))(t)
	expectDropped(t, s, part("rows"), "an unused part")
}

func TestAPartLastsWhileItIsPinned(t *testing.T) {
	s := open(t)
	kept, unused := part("kept"), part("unused")
	first := testkit.Must(s.AddParts(t.Context(), []Part{kept, unused, kept}))(t)
	second := testkit.Must(s.AddParts(t.Context(), []Part{unused}))(t)
	kept.stream = func(io.Writer) error { return errors.New("it was encoded again") }
	testkit.Must(0, errors.Join(addRunOn(s, "a", kept), s.DeleteRun("a"), addRunOn(s, "b", kept)))(t)
	first()
	first()
	testkit.Must(0, s.DeleteRun("gone"))(t)
	content, size, err := s.OpenPart(unused.Key)
	testkit.Must(0, err)(t)
	expect(t, "a part that another still pins", []any{string(testkit.Must(io.ReadAll(content))(t)), size, content.Close()}, []any{"unused", 6, nil})
	second()
	expectDropped(t, s, unused, "a released part")
	expect(t, "a released part that a run uses", testkit.Must(s.Part(kept.Key))(t), []byte("kept"))
}

func TestAddingPartsCanBeCancelledAndHoldsNobodyUp(t *testing.T) {
	s := open(t)
	ctx, cancel := context.WithCancel(t.Context())
	early, slow, begun, failure := part("early"), part("slow"), make(chan struct{}), make(chan error, 1)
	slow.stream = func(w io.Writer) error {
		close(begun)
		<-ctx.Done()
		return part("slow").stream(w)
	}
	go func() {
		_, err := s.AddParts(ctx, []Part{early, slow})
		failure <- err
	}()
	<-begun
	addRuns(t, s, RunRow{ID: "meanwhile"})
	testkit.Must(0, s.DeleteRun("meanwhile"))(t)
	cancel()
	expect(t, "adding is cancelled", errors.Is(<-failure, context.Canceled), true)
	expectDropped(t, s, early, "a part that was written")
	expectDropped(t, s, slow, "a part that was not")
}

// Each deletion may drop the part that another run is just being added with.
func TestAPartSurvivesARaceOfAddingAndDeleting(t *testing.T) {
	s := open(t)
	var adders sync.WaitGroup
	for adder := range 3 {
		adders.Go(func() {
			for round := range 15 {
				id, shared := fmt.Sprint(adder, "-", round), part("shared")
				addErr := addRunOn(s, id, shared)
				_, readErr := s.Part(shared.Key)
				if err := errors.Join(addErr, readErr, s.DeleteRun(id)); err != nil {
					t.Error(err)
				}
			}
		})
	}
	adders.Wait()
	expectDropped(t, s, part("shared"), "the part")
}
