//go:build fulldisk

package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/storetest"
)

const (
	mib       = 1 << 20
	diskBytes = 32 * mib
	// emptyBytes is the most that a store with no runs may take.
	emptyBytes = reserveBytes + mib/2
)

// onAFullDisk runs a test twice, of which one restarts the store when it is asked to.
func onAFullDisk(t *testing.T, test func(t *testing.T, disk storetest.Disk, s *Folder, mayRestart func() *Folder)) {
	for _, restart := range []bool{false, true} {
		t.Run(fmt.Sprint("restart=", restart), func(t *testing.T) {
			disk := storetest.SmallDisk(t, diskBytes)
			s := testkit.Must(Open(string(disk)))(t)
			t.Cleanup(func() { _ = s.Close() }) // the disk may still be full
			test(t, disk, s, func() *Folder {
				if restart {
					_ = s.Close()
					s = testkit.Must(Open(string(disk)))(t)
				}
				return s
			})
		})
	}
}

func expectRecovery(t *testing.T, disk storetest.Disk, s *Folder) {
	t.Helper()
	testkit.Eventually(t, "the space is back", func() bool {
		return disk.Free(t) > diskBytes-emptyBytes && sizeOf(s.reservePath()) == reserveBytes
	})
	testkit.Must(0, errors.Join(addRunOn(s, "later", PartOf(noise(mib, 9))), s.SaveRun("later", Progress{}, Length{}, noise(mib, 8))))(t)
}

func TestFullDiskAChangeThatFindsNoRoomKeepsNone(t *testing.T) {
	onAFullDisk(t, func(t *testing.T, disk storetest.Disk, s *Folder, mayRestart func() *Folder) {
		addRuns(t, s, RunRow{ID: "a"})
		large := noise(diskBytes, 1)
		for what, err := range map[string]error{
			"a part": addRunOn(s, "b", PartOf(large)), "an upload": s.AddUpload(Upload{Content: large}, 1),
			"a checkpoint": s.SaveRun("a", Progress{}, Length{}, large),
		} {
			if !errors.Is(err, ErrFull) {
				t.Errorf("%s gave %v", what, err)
			}
		}
		if disk.Free(t) < diskBytes-emptyBytes {
			t.Errorf("%d bytes are free", disk.Free(t))
		}
		expectRecovery(t, disk, mayRestart())
	})
}

// The checkpoint fits in the log, but then the database has no room for its copy.
func TestFullDiskDeletingARunFreesWhatOnlyTheLogHolds(t *testing.T) {
	onAFullDisk(t, func(t *testing.T, disk storetest.Disk, s *Folder, mayRestart func() *Folder) {
		addRuns(t, s, RunRow{ID: "a"}, RunRow{ID: "b"})
		testkit.Must(0, os.WriteFile(s.drawsPath("b"), noise(2*mib, 2), 0o600))(t)
		testkit.Must(0, s.SaveRun("a", Progress{}, Length{}, noise(22*mib, 1)))(t)
		if disk.Free(t) > 0 {
			t.Fatalf("%d bytes are free", disk.Free(t))
		}
		testkit.Must(0, mayRestart().DeleteRun("b"))(t)
		s = mayRestart()
		testkit.Must(0, s.DeleteRun("a"))(t)
		expectRecovery(t, disk, s)
	})
}

func TestFullDiskDeletingARunFreesPagesThatLieBeforeAnothers(t *testing.T) {
	onAFullDisk(t, func(t *testing.T, disk storetest.Disk, s *Folder, mayRestart func() *Folder) {
		for _, id := range []string{"a", "b"} {
			addRuns(t, s, RunRow{ID: id})
			testkit.Must(0, errors.Join(s.SaveRun(id, Progress{}, Length{}, noise(8*mib, 1)), s.betweenWrites(s.emptyLog)))(t)
		}
		disk.Fill(t)
		s = mayRestart()
		testkit.Must(0, s.DeleteRun("a"))(t)
		testkit.Eventually(t, "the space is back", func() bool { return disk.Free(t) > 7*mib })
	})
}

func TestFullDiskSmallChangesGoOnHoweverOftenItIsFilled(t *testing.T) {
	onAFullDisk(t, func(t *testing.T, disk storetest.Disk, s *Folder, mayRestart func() *Folder) {
		addRuns(t, s, RunRow{ID: "a"})
		undo := disk.Fill(t)
		for starts := range 200 {
			if starts%40 == 0 {
				s = mayRestart()
			}
			disk.Fill(t)
			testkit.Must(0, errors.Join(s.SetStarts("a", starts), s.SaveRun("a", Progress{Failure: fmt.Sprint(starts)}, Length{}, nil)))(t)
		}
		if starts := testkit.Must(s.Run("a"))(t).Starts; starts != 199 {
			t.Errorf("it has %d starts", starts)
		}
		testkit.Must(0, s.DeleteRun("a"))(t)
		undo()
		expectRecovery(t, disk, s)
	})
}

func TestFullDiskAnOlderStoreWhoseLogFilledItOpensAndRecovers(t *testing.T) {
	disk := storetest.SmallDisk(t, diskBytes)
	storeOfFormat3(t, string(disk), noise(22*mib, 1))
	testkit.Must(0, (&Folder{dir: string(disk)}).renewReserve())(t)
	undo := disk.Fill(t)
	s := testkit.Must(Open(string(disk)))(t)
	defer func() { testkit.Must(0, s.Close())(t) }()
	testkit.Must(0, s.DeleteRun("old"))(t)
	testkit.Eventually(t, "the space is back", func() bool { return disk.Free(t) > 21*mib })
	undo()
	expectRecovery(t, disk, s)
}

func TestFullDiskAnOlderStoreWithNoReserveAsksForALittleRoomAndThenRecovers(t *testing.T) {
	disk := storetest.SmallDisk(t, diskBytes)
	storeOfFormat3(t, string(disk), noise(22*mib, 1))
	other := filepath.Join(string(disk), "other")
	testkit.Must(0, os.WriteFile(other, noise(mib, 2), 0o600))(t)
	disk.Fill(t)
	if _, err := Open(string(disk)); !errors.Is(err, ErrFull) || !strings.Contains(err.Error(), "free 1 MB") {
		t.Fatalf("got %v", err)
	}
	testkit.Must(0, os.Remove(other))(t)
	s := testkit.Must(Open(string(disk)))(t)
	defer func() { testkit.Must(0, s.Close())(t) }()
	testkit.Must(0, s.DeleteRun("old"))(t)
	testkit.Eventually(t, "the space is back", func() bool { return disk.Free(t) > 20*mib })
}
