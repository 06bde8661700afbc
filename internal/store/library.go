package store

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/store/format"
)

// Library is the catalogue together with users' own data sets. One of those is private to its owner, even from the teacher, until it is shared.
type Library struct {
	store  Store
	packer *Packer
	// adding makes one step of checking a quota and using it.
	adding sync.Mutex
}

// NewLibrary returns the library of a store.
func NewLibrary(s Store, packer *Packer) *Library { return &Library{store: s, packer: packer} }

// Item is a user's data set without its rows.
type Item struct {
	datasets.Info
	Own, Shared bool
	row         DatasetRow
}

// ErrNotOwn refuses a change to another's data set.
var ErrNotOwn = errors.New("only its owner or the teacher may change a data set")

// List returns the user's own data sets, newest first, then those that others share.
func (l *Library) List(user account.User) (items []Item, err error) {
	rows, err := l.store.Datasets(user.ID)
	for _, row := range rows {
		if slices.ContainsFunc(items, func(i Item) bool { return i.Name == row.Name }) {
			continue
		}
		info, err := format.DecodeInfo(row.Info)
		if err != nil {
			return nil, err
		}
		if row.Owner != user.ID {
			info.Group = "Shared with the class"
		}
		items = append(items, Item{info, row.Owner == user.ID, row.Shared, row})
	}
	return items, err
}

// Runnable lists all that the user can run.
func (l *Library) Runnable(user account.User) (infos []datasets.Info, err error) {
	items, err := l.List(user)
	for _, item := range items {
		infos = append(infos, item.Info)
	}
	return append(infos, datasets.Catalogue...), err
}

func (l *Library) first(user account.User, wanted func(Item) bool) (Item, error) {
	items, err := l.List(user)
	if i := slices.IndexFunc(items, wanted); i >= 0 {
		return items[i], nil
	}
	return Item{}, cmp.Or(err, ErrNotFound)
}

// Find returns a data set that the user may see, or ErrNotFound.
func (l *Library) Find(user account.User, name string) (Item, error) {
	return l.first(user, func(i Item) bool { return i.Name == name })
}

// Rows returns a user's data set by its name, or for a built-in one that has no rows, the newest that the user
// or the teacher gave its settings. Otherwise it returns nil.
func (l *Library) Rows(user account.User, name string) (*datasets.Dataset, error) {
	if info, _ := datasets.Find(name); info.Needs == "" && !datasets.IsOwn(name) {
		return nil, nil
	}
	item, err := l.first(user, func(i Item) bool {
		return i.Name == name || (i.row.SettingsOf == name && (i.Own || i.row.Owner == ""))
	})
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return l.packer.UnpackData(item.row.Data, l.store.Part)
}

// Add keeps a data set, within the user's quota.
func (l *Library) Add(user account.User, data *datasets.Dataset) error {
	part, partErr := l.packer.PackData(data)
	info, infoErr := format.EncodeInfo(data.Info)
	l.adding.Lock()
	defer l.adding.Unlock()
	count, bytes, useErr := l.store.DatasetUse(user.Account, data.Name)
	q := user.Quota
	if err := cmp.Or(partErr, infoErr, useErr,
		account.Check(count+1, q.Datasets, "you have the %d data sets that the quota allows; remove one on the Data page", q.Datasets),
		account.Check(bytes+data.Bytes(), q.DataBytes, "your data sets would pass the quota of %d MiB; remove one on the Data page, or use fewer rows or inputs", q.DataBytes/account.MiB),
	); err != nil {
		return err
	}
	return l.store.AddDataset(DatasetRow{
		Name: data.Name, Owner: user.ID, Account: user.Account, SettingsOf: data.SettingsOf, Info: info, Data: part.Key, Bytes: data.Bytes(),
	}, part)
}

func (l *Library) change(user account.User, name string, apply func(number int64) error) error {
	item, err := l.Find(user, name)
	if err != nil {
		return err
	} else if !item.Own && !user.Teacher() {
		return ErrNotOwn
	}
	return apply(item.row.Number)
}

// Share opens a data set to the class, or closes it.
func (l *Library) Share(user account.User, name string, shared bool) error {
	return l.change(user, name, func(number int64) error { return l.store.ShareDataset(number, shared) })
}

// Remove deletes a data set, if it is there. Runs that use it keep its rows.
func (l *Library) Remove(user account.User, name string) error {
	if err := l.change(user, name, l.store.DeleteDataset); !errors.Is(err, ErrNotFound) {
		return err
	}
	return nil
}
