//go:build !js

package store

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	osexec "os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/gofrs/flock"

	"gradlab/internal/testkit"
)

// deleteLock leaves the file only where the system protects it.
func deleteLock(t *testing.T, dir string) {
	if err := os.Remove(filepath.Join(dir, "lock")); (err != nil) != (runtime.GOOS == "windows") {
		t.Fatalf("deleting the lock gave %v", err)
	}
}

func TestAFolderInUseIsRefusedEvenWithItsLockDeleted(t *testing.T) {
	s := open(t)
	if _, err := Open(s.dir); !errors.Is(err, errInUse) {
		t.Errorf("got %v", err)
	}
	deleteLock(t, s.dir)
	if _, err := Open(s.dir); !errors.Is(err, errInUse) {
		t.Errorf("without the file, got %v", err)
	}
}

func TestAnOlderReleaseIsKeptOutUntilTheStoreCloses(t *testing.T) {
	s := testkit.Must(Open(t.TempDir()))(t)
	older := flock.New(filepath.Join(s.dir, "lock"))
	if testkit.Must(older.TryLock())(t) {
		t.Error("it got in")
	}
	testkit.Must(0, s.Close())(t)
	if !testkit.Must(older.TryLock())(t) {
		t.Error("it is still kept out")
	}
	testkit.Must(0, older.Unlock())(t)
}

// The test runs itself as that server, since a process does not see its own locks on a database.
func TestAnOlderReleaseKeepsUsOutEvenWithItsLockDeleted(t *testing.T) {
	const folderVariable = "GRADLAB_TEST_HELD_FOLDER"
	if dir := os.Getenv(folderVariable); dir != "" {
		s := testkit.Must(Open(dir))(t)
		testkit.Must(0, s.lock.folder.Unlock())(t)
		fmt.Println("open")
		testkit.Must(io.ReadAll(os.Stdin))(t)
		testkit.Must(0, s.Close())(t)
		return
	}
	dir, older := t.TempDir(), osexec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	older.Env = append(os.Environ(), folderVariable+"="+dir)
	input, output := testkit.Must(older.StdinPipe())(t), testkit.Must(older.StdoutPipe())(t)
	testkit.Must(0, older.Start())(t)
	testkit.Must(bufio.NewReader(output).ReadString('\n'))(t)

	refusedUntouched(t, dir, errInUse.Error())
	deleteLock(t, dir)
	refusedUntouched(t, dir, errInUse.Error())
	testkit.Must(0, errors.Join(input.Close(), older.Wait()))(t)
	testkit.Must(0, testkit.Must(Open(dir))(t).Close())(t)
}
