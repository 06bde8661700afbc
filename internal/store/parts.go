package store

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/jmoiron/sqlx"
)

// A part lasts for as long as something names it or it is pinned.
//
// A part's row is added before its file is written, and deleted after its file is removed. So all that a crash can leave
// is an unused row, which tidying removes with its file. A file without a row belongs to another database, and is left alone.

// partBytes is a part's stored size. SQLite knows a blob's length without reading it.
const partBytes = `length(content) + file_bytes`

// partIsUsed is a condition on the table of parts.
const partIsUsed = `(EXISTS (SELECT 1 FROM runs WHERE data = parts.key) OR EXISTS (SELECT 1 FROM runs WHERE prior = parts.key)
	OR parts.key IN (SELECT data FROM datasets UNION SELECT file FROM datasets UNION SELECT covariance FROM datasets UNION SELECT part FROM uploads))`

// addPartRow takes a key and a size.
const addPartRow = `INSERT OR IGNORE INTO parts VALUES (?1, x'', ?2)`

// AddParts does the slow writing ahead of AddRuns or AddDataset, and holds nobody else up. It pins the parts until
// release is called. After an error there is nothing to release.
func (s *Folder) AddParts(ctx context.Context, parts []Part) (release func(), err error) {
	var held []string
	release = sync.OnceFunc(func() { s.releaseParts(held) })
	for _, part := range parts {
		if slices.Contains(held, part.Key) {
			continue
		}
		held = append(held, part.Key)
		if err := s.addPart(ctx, s.pins.hold(part.Key), part); err != nil {
			release()
			return nil, Explain(err)
		}
	}
	return release, nil
}

func (s *Folder) addPart(ctx context.Context, p *pin, part Part) error {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if sound := s.files.isSound(ctx, part); sound || ctx.Err() != nil {
		return ctx.Err()
	}
	if err := s.write(statement(addPartRow, part.Key, part.Bytes)); err != nil {
		return err
	}
	return s.files.write(ctx, part)
}

func (s *Folder) releaseParts(keys []string) {
	for _, key := range keys {
		s.pins.release(key)
	}
	for _, key := range keys {
		if used, _ := s.isUsed(key); !used {
			s.tidier.request()
		}
	}
}

func (s *Folder) isUsed(key string) (bool, error) {
	return readOne[bool](s, `SELECT EXISTS (SELECT 1 FROM parts WHERE key = ? AND `+partIsUsed+`)`, key)
}

// writeWithParts makes a change that names parts. Their files are written first, so that the writer is not kept waiting.
func (s *Folder) writeWithParts(parts []Part, change func(*sqlx.Tx) error) error {
	release, err := s.AddParts(context.Background(), parts)
	if err != nil {
		return err
	}
	defer release()
	return s.write(func(tx *sqlx.Tx) error {
		for _, part := range parts {
			// The file takes the place of a blob that an older format kept.
			if err := exec(tx, `UPDATE parts SET content = x'', file_bytes = ?2 WHERE key = ?1 AND file_bytes != ?2`, part.Key, part.Bytes); err != nil {
				return err
			}
			if err := exec(tx, addPartRow, part.Key, part.Bytes); err != nil {
				return err
			}
		}
		return change(tx)
	})
}

// OpenPart is Part as a stream. Damage is an error at the stream's end.
func (s *Folder) OpenPart(key string) (io.ReadCloser, int, error) {
	content, size, err := s.files.open(key)
	if !errors.Is(err, fs.ErrNotExist) {
		return content, size, Explain(err)
	}
	var blob []byte
	if err := s.reader.QueryRow(`SELECT content FROM parts WHERE key = ?`, key).Scan(&blob); err != nil {
		return nil, 0, Explain(err)
	}
	if len(blob) == 0 { // a file may just have taken its place
		if content, size, err = s.files.open(key); errors.Is(err, fs.ErrNotExist) {
			err = partFault(key, "is missing")
		}
		return content, size, Explain(err)
	}
	changed := func() error { return damaged("the part " + key + " does not have its hash") }
	return checkHash(io.NopCloser(bytes.NewReader(blob)), key, changed), len(blob), nil
}

// Part returns a part's bytes, or an error that names it if they do not have its hash.
func (s *Folder) Part(key string) ([]byte, error) {
	stream, size, err := s.OpenPart(key)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead)) // with less room it would grow to find the end
	if _, err := content.ReadFrom(stream); err != nil {
		return nil, Explain(err)
	}
	return content.Bytes(), nil
}

// dropUnusedParts also removes what a crash left in the folder of parts.
func (s *Folder) dropUnusedParts(ctx context.Context) error {
	unused, err := readAll[string](s, `SELECT key FROM parts WHERE NOT `+partIsUsed)
	_, unfinished, listErr := s.files.list()
	if err := errors.Join(err, listErr); err != nil {
		return err
	}
	for _, key := range unfinished {
		err = errors.Join(err, s.pins.ifUnheld(key, func() error { return removeIfThere(s.files.unfinishedPath(key)) }))
	}
	for _, key := range unused {
		if ctx.Err() == nil {
			err = errors.Join(err, s.pins.ifUnheld(key, func() error { return s.dropIfUnused(key) }))
		}
	}
	return err
}

// dropIfUnused asks again, since the part may have come into use after it was listed.
func (s *Folder) dropIfUnused(key string) error {
	if used, err := s.isUsed(key); used || err != nil {
		return err
	}
	if err := s.files.remove(key); err != nil {
		return err
	}
	return s.writeEvenIfFull(statement(`DELETE FROM parts WHERE key = ?`, key))
}

func removeIfThere(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
