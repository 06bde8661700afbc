package store

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/plan"
	"gradlab/internal/store/format"
)

// Library is the catalogue together with users' own data sets. One of those is private to its owner, even from the teacher, until it is shared.
type Library struct {
	store  *Folder
	packer *Packer
	// adding makes one step of checking a quota and using it.
	adding sync.Mutex
}

// NewLibrary returns the library of a store.
func NewLibrary(s *Folder, packer *Packer) *Library { return &Library{store: s, packer: packer} }

// Item is a user's data set without its rows.
type Item struct {
	datasets.Info
	Own, Shared bool
	// Added is zero, and Recipe is empty, for one from before format 8.
	Added  time.Time
	Recipe string
	row    DatasetRow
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
			return nil, Fault{err}
		}
		if row.Owner != user.ID {
			info.Group = "Shared with the class"
		}
		info.Label = row.Title
		item := Item{Info: info, Own: row.Owner == user.ID, Shared: row.Shared, Recipe: row.Recipe, row: row}
		if row.Created != 0 {
			item.Added = time.Unix(row.Created, 0)
		}
		items = append(items, item)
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
	data, err := unpack(l.packer.data, item.row.Data, l.store.OpenPart, format.ReadDataset)
	return data, Explain(err)
}

// Distinct renames a data set if the user has, or is shown, one of its name with another model. That one keeps its model.
func (l *Library) Distinct(user account.User, data *datasets.Dataset) (*datasets.Dataset, error) {
	item, err := l.Find(user, data.Name)
	if errors.Is(err, ErrNotFound) || !data.Chosen {
		return data, nil
	}
	info, infoErr := format.EncodeInfo(data.Info)
	if err := cmp.Or(err, infoErr); err != nil || bytes.Equal(info, item.row.Info) {
		return data, err
	}
	renamed := *data
	renamed.Name = fmt.Sprintf("%s%.6x", datasets.OwnPrefix, sha256.Sum256(info))
	return &renamed, nil
}

// AddUpload keeps a file until its recipe is chosen. It must fit in what the user's data sets leave of the quota.
func (l *Library) AddUpload(user account.User, file Upload) error { return l.addUpload(user, file, 4) }

// AddEntryUpload is AddUpload for the files of an outside entry. More may wait, since a run may have many such entries.
func (l *Library) AddEntryUpload(user account.User, file Upload) error {
	return l.addUpload(user, file, plan.MaxSamplers)
}

func (l *Library) addUpload(user account.User, file Upload, mostWaiting int) error {
	stored, err := l.store.DatasetDisk(user.Account)
	most := user.Quota.DataBytes
	if err := cmp.Or(err, account.Check(stored+len(file.Content), most,
		"with this file, your data would pass the quota of %d MiB; remove a data set on the Data page", most/account.MiB)); err != nil {
		return err
	}
	if err := l.store.AddUpload(file, mostWaiting); err != nil {
		return err
	}
	return l.trimUploads(user)
}

// trimUploads lets older waiting files give way, since a user has no means of removing one.
func (l *Library) trimUploads(user account.User) error {
	if user.Quota.DataBytes == 0 {
		return nil
	}
	stored, err := l.store.DatasetDisk(user.Account)
	if err != nil {
		return err
	}
	return l.store.TrimUploads(user.Account, user.Quota.DataBytes-stored)
}

// change applies to the user's own data set of a name. The same file gives everybody the same name, so for a teacher
// who has none it applies to every copy that is shared, and if evenPrivate to the others too.
func (l *Library) change(user account.User, name string, evenPrivate bool, apply func(number int64) error) error {
	copies, err := l.store.DatasetsNamed(name)
	if err != nil {
		return err
	}
	if own := slices.IndexFunc(copies, func(d DatasetRow) bool { return d.Owner == user.ID }); own >= 0 {
		return apply(copies[own].Number)
	}
	if !user.Teacher() || !evenPrivate {
		copies = slices.DeleteFunc(copies, func(d DatasetRow) bool { return !d.Shared })
	}
	switch {
	case len(copies) == 0:
		return ErrNotFound
	case !user.Teacher():
		return ErrNotOwn
	}
	for _, d := range copies {
		if err := apply(d.Number); err != nil {
			return err
		}
	}
	return nil
}

// Share opens a data set to the class, or closes it.
func (l *Library) Share(user account.User, name string, shared bool) error {
	return l.change(user, name, false, func(number int64) error { return l.store.ShareDataset(number, shared) })
}

// Rename lists a data set under a title, or with an empty one, under its file's name.
func (l *Library) Rename(user account.User, name, title string) error {
	return l.change(user, name, false, func(number int64) error { return l.store.RenameDataset(number, title) })
}

// Remove deletes a data set with its original file. Runs that use it keep its rows. The teacher may remove even a private one.
// It is no error if there is none that the user may know of.
func (l *Library) Remove(user account.User, name string) error {
	if err := l.change(user, name, true, l.store.DeleteDataset); !errors.Is(err, ErrNotFound) {
		return err
	}
	return nil
}

// RemoveListed is Remove for what List shows, so that a teacher's second click cannot reach students' private copies.
func (l *Library) RemoveListed(user account.User, name string) error {
	if copies, err := l.store.DatasetsNamed(name); len(copies) == 0 {
		return err
	}
	return l.change(user, name, false, l.store.DeleteDataset)
}
