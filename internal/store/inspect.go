package store

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"slices"
	"strings"
)

// inspect refuses a folder whose database is another's, newer, damaged or lost. It changes nothing, so all can still be mended.
// Only the index of a log that a crash left is made anew, from that log.
func (s *Folder) inspect() error {
	version := 0
	if sizeOf(s.databasePath()) > 0 {
		if err := checkHeader(s.databasePath()); err != nil {
			return err
		}
		if err := s.withReserve(func() (err error) {
			version, err = checkDatabase(s.databasePath())
			return err
		}); err != nil {
			return err
		}
	}
	if version == 0 { // a first start that was cut off leaves this too, but no other file
		return s.checkNothingIsStored()
	}
	return nil
}

// checkDatabase reads every page, and returns the format's version. A damaged index could make a part seem unused.
func checkDatabase(path string) (version int, err error) {
	options := "mode=ro"
	if sizeOf(path+"-wal") == 0 {
		options += "&immutable=1" // or SQLite would make a log, even to read
	}
	db, err := connect(path, 1, options)
	if err != nil {
		return 0, err
	}
	defer db.Close()
	if err := db.Get(&version, `PRAGMA user_version`); err != nil {
		return 0, err
	}
	if err := checkVersion(version, Version()); err != nil {
		return 0, err
	}
	var finding string
	if err = db.Get(&finding, `PRAGMA integrity_check(1)`); err == nil && finding != "ok" {
		err = damaged(strings.TrimPrefix(finding, "*** in database main ***\n"))
	}
	return version, err
}

// checkNothingIsStored comes before a new database is made, which would know nothing of the old one's files.
func (s *Folder) checkNothingIsStored() error {
	files, err := s.storedFiles()
	// SQLite deletes the log of an empty database. A first start writes to the database before its log.
	if sizeOf(s.databasePath()) == 0 && sizeOf(s.databasePath()+"-wal") > 0 {
		files = append(files, databaseName+"-wal")
	}
	if err != nil || files == nil {
		return err
	}
	state, left := "empty", files[0]
	if _, err := os.Stat(s.databasePath()); err != nil {
		state = "missing"
	}
	if len(files) > 1 {
		left += fmt.Sprintf(" and %d more", len(files)-1)
	}
	return fmt.Errorf("its %s is %s, but files that belong to it are still there (%s); nothing was changed. "+
		"Put %[1]s back, or restore it from a backup; to start afresh, move the folder away or choose another with --data-dir", databaseName, state, left)
}

// storedFiles lists the draws and the parts, by their paths in the folder.
func (s *Folder) storedFiles() (files []string, err error) {
	draws, drawsErr := os.ReadDir(s.drawsFolder())
	for _, entry := range draws {
		if !strings.Contains(entry.Name(), ".") { // a run's id has no dot, unlike what a file manager leaves
			files = append(files, "draws/"+entry.Name())
		}
	}
	parts, _, partsErr := s.files.list()
	for _, key := range parts {
		files = append(files, "parts/"+key)
	}
	for _, err := range []error{drawsErr, partsErr} {
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return files, nil
}

// warnOfUnlistedFiles tells of those that the database does not know, as when it is from an older backup. They are never removed.
func (s *Folder) warnOfUnlistedFiles() error {
	listed, err := readAll[string](s, `SELECT 'draws/' || id FROM runs UNION SELECT 'draws/' || run FROM discarded
		UNION SELECT 'parts/' || key FROM parts ORDER BY 1`)
	if err != nil {
		return err
	}
	files, err := s.storedFiles()
	unlisted := slices.DeleteFunc(files, func(file string) bool {
		_, found := slices.BinarySearch(listed, file)
		return found
	})
	if len(unlisted) > 0 {
		const mostNamed = 20
		slog.Warn(databaseName+" does not list some files of the data folder, so it may be older than they are. They are kept: "+
			"stop the server and put the newer database back, or delete them to free their space",
			"count", len(unlisted), "files", strings.Join(unlisted[:min(len(unlisted), mostNamed)], " "))
	}
	return err
}
