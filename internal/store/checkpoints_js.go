package store

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A browser's database is saved whole, so it must stay small. Its row of a checkpoint has the name of a file.

func (s *Folder) checkpointsFolder() string { return filepath.Join(s.dir, "checkpoints") }

func (s *Folder) checkpointAsRow(id string, checkpoint []byte) ([]byte, error) {
	if err := makeFolder(s.checkpointsFolder()); err != nil {
		return nil, err
	}
	name := id + "." + rand.Text()
	return []byte(name), writeWhole(filepath.Join(s.checkpointsFolder(), name), checkpoint)
}

func (s *Folder) checkpointOfRow(name []byte) ([]byte, error) {
	content, err := os.ReadFile(filepath.Join(s.checkpointsFolder(), string(name)))
	return content, Explain(err)
}

func (s *Folder) dropOldCheckpoints(id string) error {
	latest, err := readOne[string](s, `SELECT coalesce((SELECT content FROM checkpoints WHERE run = ?), '')`, id)
	if err != nil {
		return err
	}
	files, err := os.ReadDir(s.checkpointsFolder())
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, file := range files {
		if strings.HasPrefix(file.Name(), id+".") && file.Name() != latest {
			err = errors.Join(err, removeIfThere(filepath.Join(s.checkpointsFolder(), file.Name())))
		}
	}
	return err
}
