package store

import (
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/jmoiron/sqlx"
)

// applicationID marks a database as gradlab's. It spells "grad".
const applicationID = 0x67726164

//go:embed migrations/*.sql
var migrationFiles embed.FS

// migrations lists the scripts that each make one version of the format from the one before. One that has been released never changes.
func migrations() (scripts []string) {
	names, _ := fs.Glob(migrationFiles, "migrations/*.sql") // they are embedded, so nothing can fail
	for _, name := range names {
		script, _ := migrationFiles.ReadFile(name)
		scripts = append(scripts, string(script))
	}
	return scripts
}

// Version is the format that this build writes.
func Version() int { return len(migrations()) }

func checkVersion(found, newest int) error {
	if found > newest {
		return fmt.Errorf("a newer gradlab wrote it, in format %d, and this one reads up to format %d; %s", found, newest, upgradeAdvice)
	}
	return nil
}

// checkHeader reads the file's own bytes, and finds what SQLite would not object to.
func checkHeader(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var header [100]byte
	if _, err := io.ReadFull(file, header[:]); err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	// SQLite's header has the schema's change count at 40, the user's version at 60 and the application at 68.
	at := func(offset int) int { return int(binary.BigEndian.Uint32(header[offset:])) }
	if blank := at(40) == 0 && at(68) == 0; string(header[:16]) != "SQLite format 3\x00" || (at(68) != applicationID && !blank) {
		return fmt.Errorf("its %s is damaged, or is not a store of gradlab's; %s", databaseName, restoreAdvice)
	}
	// SQLite would fill the last page up with zeros. A log may have that page, if a full disk kept it from being copied.
	const smallestPage = 512
	pageBytes := max(smallestPage, int64(binary.BigEndian.Uint16(header[16:])))
	if sizeOf(path)%pageBytes != 0 && sizeOf(path+"-wal") == 0 {
		return damaged("it is cut short")
	}
	return checkVersion(at(60), Version())
}

// migrate takes all the missing steps, or none.
func (s *Folder) migrate(steps []string) error {
	var found int
	if err := s.writer.Get(&found, `PRAGMA user_version`); err != nil || found >= len(steps) {
		return errors.Join(err, checkVersion(found, len(steps)))
	}
	err := s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		for version := found; version < len(steps); version++ {
			if err := exec(tx, steps[version]); err != nil {
				return fmt.Errorf("upgrading to format %d: %w", version+1, err)
			}
		}
		return exec(tx, fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, len(steps)))
	})
	if err == nil {
		_ = s.betweenWrites(s.emptyLog) // so that an older build finds the version in the header; a full disk can put it off
	}
	return err
}
