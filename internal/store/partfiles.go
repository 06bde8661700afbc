package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"gradlab/internal/record/draws"
)

// partFiles is the folder of parts. Its caller sees to it that only one goroutine changes a key's file at a time.
type partFiles struct {
	dir string
	// sound has the keys of the files that this process has written or checked, and not since found damaged.
	sound sync.Map
}

const unfinishedSuffix = ".unfinished"

func (f *partFiles) path(key string) string           { return filepath.Join(f.dir, key) }
func (f *partFiles) unfinishedPath(key string) string { return f.path(key) + unfinishedSuffix }

func partFault(key, fault string) error {
	return fmt.Errorf("the file parts/%s in %s %s", key, Place, fault)
}

// list leaves out the files that are not named as parts are.
func (f *partFiles) list() (whole, unfinished []string, err error) {
	entries, err := os.ReadDir(f.dir)
	for _, entry := range entries {
		key, isUnfinished := strings.CutSuffix(entry.Name(), unfinishedSuffix)
		switch sum, err := hex.DecodeString(key); {
		case err != nil || len(sum) != sha256.Size:
		case isUnfinished:
			unfinished = append(unfinished, key)
		default:
			whole = append(whole, key)
		}
	}
	return whole, unfinished, err
}

func (f *partFiles) open(key string) (io.ReadCloser, int, error) {
	file, err := os.Open(f.path(key))
	if err != nil {
		return nil, 0, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	return checkHash(file, key, func() error {
		f.sound.Delete(key)
		return partFault(key, "is damaged")
	}), int(info.Size()), nil
}

// isSound reads a file through the first time, so that no new run is made to depend on a damaged one.
func (f *partFiles) isSound(ctx context.Context, part Part) bool {
	content, size, err := f.open(part.Key)
	if err != nil {
		return false
	}
	defer content.Close()
	if _, known := f.sound.Load(part.Key); known || size != part.Bytes {
		return size == part.Bytes
	}
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(io.Discard, content, 1<<20)
	}
	if !errors.Is(err, io.EOF) {
		return false
	}
	f.sound.Store(part.Key, true)
	return true
}

// write gives the file its name only once it is whole and on the disk.
func (f *partFiles) write(ctx context.Context, part Part) error {
	// Finding this out by writing would fill the disk for a moment, and fail every run under way.
	if free, known := FreeBytes(f.dir); known && free < uint64(part.Bytes) {
		return ErrFull
	}
	file, err := os.OpenFile(f.unfinishedPath(part.Key), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	if err = part.Write(ctx, &syncingWriter{file: file}); err == nil {
		err = file.Sync()
	}
	if err = cmp.Or(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), f.path(part.Key))
	}
	if err != nil {
		_ = os.Remove(file.Name()) // or else tidying will
		return err
	}
	draws.SyncFolder(f.dir)
	f.sound.Store(part.Key, true)
	return nil
}

func (f *partFiles) remove(key string) error {
	f.sound.Delete(key)
	defer draws.SyncFolder(f.dir) // or a power cut could bring back a file that nothing lists
	return removeIfThere(f.path(key))
}

// syncingWriter syncs as it goes. One long sync at the end could not be cancelled, and would hold up the database's.
type syncingWriter struct {
	file     *os.File
	unsynced int
}

func (w *syncingWriter) Write(content []byte) (int, error) {
	const mostUnsynced = 16 << 20
	n, err := w.file.Write(content)
	if w.unsynced += n; err == nil && w.unsynced >= mostUnsynced {
		w.unsynced, err = 0, w.file.Sync()
	}
	return n, err
}

// hashedReader ends with an error in place of io.EOF if its bytes do not have their key.
type hashedReader struct {
	io.ReadCloser
	key     string
	hash    hash.Hash
	damaged func() error
}

func checkHash(content io.ReadCloser, key string, damaged func() error) io.ReadCloser {
	return hashedReader{content, key, sha256.New(), damaged}
}

func (r hashedReader) Read(dst []byte) (int, error) {
	n, err := r.ReadCloser.Read(dst)
	r.hash.Write(dst[:n])
	if errors.Is(err, io.EOF) && hex.EncodeToString(r.hash.Sum(nil)) != r.key {
		err = r.damaged()
	}
	return n, err
}
