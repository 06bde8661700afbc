// Package classroom knows who is in a class, shares the cores between their frames, and keeps its polls and boards
// across a restart.
package classroom

import (
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"

	"gradlab/internal/store"
)

// Kept is a small value that lives, as JSON, in one of the store's settings.
type Kept[T any] struct {
	settings store.Settings
	name     string
	changing sync.Mutex
	latest   atomic.Pointer[T]
	changes  atomic.Int64
}

// Keep reads nothing until it is asked.
func Keep[T any](settings store.Settings, name string) *Kept[T] {
	return &Kept[T]{settings: settings, name: name}
}

// Read returns the value, which must not be changed. Each change gives a new pointer.
func (k *Kept[T]) Read() (*T, error) {
	if value := k.latest.Load(); value != nil {
		return value, nil
	}
	k.changing.Lock()
	defer k.changing.Unlock()
	value, err := k.load()
	if err == nil {
		k.latest.Store(value)
	}
	return value, err
}

func (k *Kept[T]) load() (*T, error) {
	text, err := k.settings.Setting(k.name, "{}")
	if err != nil {
		return nil, err
	}
	value := new(T)
	if err := json.Unmarshal([]byte(text), value); err != nil {
		return nil, store.Fault{Cause: fmt.Errorf("the data folder's record of the %s is damaged: %w", k.name, err)}
	}
	return value, nil
}

// Change edits a copy. Nobody sees it unless the edit succeeds, and it has been stored.
func (k *Kept[T]) Change(edit func(*T) error) error {
	k.changing.Lock()
	defer k.changing.Unlock()
	value, err := k.load()
	if err != nil {
		return err
	}
	if err := edit(value); err != nil {
		return err
	}
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	if err := k.settings.SetSetting(k.name, string(text)); err != nil {
		return err
	}
	k.latest.Store(value)
	k.changes.Add(1)
	return nil
}

// Changes counts those since the server started.
func (k *Kept[T]) Changes() int64 { return k.changes.Load() }
