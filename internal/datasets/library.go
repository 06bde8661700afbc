package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
)

// OwnPrefix begins the name of every data set that a user has added.
const OwnPrefix = "data-"

// IsOwn says whether a name is that of a user's data set.
func IsOwn(name string) bool { return strings.HasPrefix(name, OwnPrefix) }

// Library is the catalogue together with users' own data sets.
type Library struct {
	mu  sync.Mutex
	own []*Dataset
}

// Add keeps a data set, unless memory for them is used up.
func (l *Library) Add(d *Dataset) error {
	const mostSets, mostBytes = 200, 1 << 30
	l.Remove(d.Name)
	l.mu.Lock()
	defer l.mu.Unlock()
	bytes := 0
	for _, other := range l.own {
		bytes += other.Raw.Bytes() + other.Scaled.Bytes()
	}
	if len(l.own) >= mostSets || bytes > mostBytes {
		return errors.New("the server holds as much data as it can; remove a data set on the Data page")
	}
	l.own = append(l.own, d)
	return nil
}

// Remove forgets a data set. Runs that use it keep their copy.
func (l *Library) Remove(name string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.own = slices.DeleteFunc(l.own, func(d *Dataset) bool { return d.Name == name })
}

// Own lists the users' data sets, newest first.
func (l *Library) Own() []*Dataset {
	l.mu.Lock()
	defer l.mu.Unlock()
	own := slices.Clone(l.own)
	slices.Reverse(own)
	return own
}

// Entries lists every data set, users' first.
func (l *Library) Entries() (entries []Entry) {
	for _, d := range l.Own() {
		entries = append(entries, d.Entry)
	}
	return append(entries, Catalogue...)
}

// StandIn returns the newest rows that were given the settings of an entry that has none of its own, or nil.
func (l *Library) StandIn(name string) *Dataset {
	for _, d := range l.Own() {
		if entry, _ := Find(name); entry.Needs != "" && d.SettingsOf == name {
			return d
		}
	}
	return nil
}

// Load returns any data set by its name.
func (l *Library) Load(name string) (*Dataset, error) {
	for _, d := range l.Own() {
		if d.Name == name {
			return d, nil
		}
	}
	if d := l.StandIn(name); d != nil {
		return d, nil
	}
	if IsOwn(name) {
		return nil, fmt.Errorf("dataset: %.40q is not on this server; add its file again", name)
	}
	return Load(name)
}
