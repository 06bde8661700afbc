package reproducer

import (
	"errors"
	"log/slog"
	"maps"
	"sync"

	"gradlab/internal/store"
	"gradlab/internal/teach/paper"
)

// Settings are the store's.
type Settings interface {
	Setting(name, initial string) (string, error)
	SetLargeSetting(name, value string) error
}

// shelf keeps each finished table in a setting of its own, so that damage to one spares the others.
type shelf struct {
	settings Settings
	mu       sync.Mutex
	// tables has those that have been read or made.
	tables map[paper.Key]paper.TableStatus
}

func settingName(key paper.Key) string { return "paper/" + string(key.Scale) + "/" + key.Table }

// all returns every table at every scale.
func (s *shelf) all() map[paper.Key]paper.TableStatus {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := maps.Clone(s.tables)
	for _, scale := range paper.Scales {
		for _, name := range paper.TableNames() {
			key := paper.Key{Scale: scale, Table: name}
			if _, known := all[key]; known {
				continue
			}
			text, err := s.settings.Setting(settingName(key), "")
			if err != nil && !errors.Is(err, store.ErrFull) { // only a setting that was never made needs room
				all[key] = paper.TableStatus{Unreadable: err} // and is read again next time
				continue
			}
			s.tables[key] = decode(text)
			all[key] = s.tables[key]
		}
	}
	return all
}

func decode(text string) paper.TableStatus {
	if text == "" {
		return paper.TableStatus{}
	}
	report, err := paper.Decode(text)
	return paper.TableStatus{Report: report, Kept: err == nil, Unreadable: err}
}

// keep replaces a table. One that cannot be saved stays in memory, and the store keeps the one before.
func (s *shelf) keep(key paper.Key, report paper.Report) {
	text, err := paper.Encode(report)
	if err == nil {
		err = s.settings.SetLargeSetting(settingName(key), text)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil && s.tables[key].Unsaved == nil {
		slog.Warn("a table of the paper is not saved", "table", key.Table, "scale", key.Scale, "error", err)
	}
	s.tables[key] = paper.TableStatus{Report: report, Kept: true, Unsaved: err}
}

// saveAgain tries the tables that are only in memory, and says whether there were any. It must not overlap keep.
func (s *shelf) saveAgain() (tried bool) {
	s.mu.Lock()
	tables := maps.Clone(s.tables)
	s.mu.Unlock()
	for key, table := range tables {
		if table.Unsaved != nil {
			s.keep(key, table.Report)
			tried = true
		}
	}
	return tried
}
