package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/store/format"
)

// Original is what a data set was made from. Recipe says how its File was read, and Covariance is the user's own, if any.
type Original struct {
	Recipe           string
	File, Covariance []byte
}

// Add keeps a data set within the user's quota, and its original too if that fits. Any waiting copy of its file will be removed with it.
// If replaces names another of the user's, the new one takes its place, its title and its sharing.
func (l *Library) Add(ctx context.Context, user account.User, data *datasets.Dataset, original Original, replaces string) error {
	if err := l.checkQuota(user, data, replaces); err != nil {
		return err
	}
	rows, rowsErr := pack(ctx, l.packer.data, data.Compact(), format.WriteDataset)
	info, infoErr := format.EncodeInfo(data.Info)
	if err := cmp.Or(rowsErr, infoErr); err != nil {
		return err
	}
	parts := []Part{rows, PartOf(original.File)}
	if original.Covariance != nil {
		parts = append(parts, PartOf(original.Covariance))
	}
	row := DatasetRow{
		Name: data.Name, Owner: user.ID, Account: user.Account, SettingsOf: data.SettingsOf, Info: info, Data: rows.Key, Bytes: data.Bytes(),
		Source: parts[1].Key, Created: time.Now().Unix(), Recipe: original.Recipe,
	}
	if len(original.File) == 0 {
		parts = parts[:1]
	}
	parts, err := l.partsThatFit(user, parts)
	if err != nil {
		return err
	}
	release, err := l.store.AddParts(ctx, parts)
	if err != nil {
		return err
	}
	defer release()
	replaced, err := l.addRow(user, data, row, parts, replaces)
	if err == nil && replaced != nil {
		err = l.store.DeleteDataset(replaced.Number)
	}
	return err
}

// addRow checks the quota again, since another request may have used it meanwhile. It returns the row that is to be deleted, if any.
func (l *Library) addRow(user account.User, data *datasets.Dataset, row DatasetRow, parts []Part, replaces string) (replaced *DatasetRow, err error) {
	l.adding.Lock()
	defer l.adding.Unlock()
	parts, partsErr := l.partsThatFit(user, parts)
	items, listErr := l.List(user)
	if err := cmp.Or(l.checkQuota(user, data, replaces), partsErr, listErr); err != nil {
		return nil, err
	}
	if len(parts) > 1 {
		row.File = parts[1].Key
	}
	if len(parts) > 2 {
		row.Covariance = parts[2].Key
	}
	own := func(name string) int {
		return slices.IndexFunc(items, func(i Item) bool { return i.Own && i.Name == name })
	}
	if old := own(replaces); old >= 0 && replaces != data.Name {
		replaced = &items[old].row
		row.Title, row.Shared = replaced.Title, replaced.Shared
	} else if same := own(data.Name); same >= 0 {
		row.Title = items[same].row.Title
	} else {
		row.Title = numberedTitle(items, data.Title())
	}
	if err := l.store.AddDataset(row, parts...); err != nil {
		return nil, err
	}
	return replaced, l.trimUploads(user)
}

// numberedTitle tells a data set apart from those that are listed under its file's name. It is empty if there are none.
func numberedTitle(items []Item, fileName string) (title string) {
	for number := 2; slices.ContainsFunc(items, func(i Item) bool { return i.Title() == cmp.Or(title, fileName) }); number++ {
		title = fmt.Sprintf("%.60s (%d)", fileName, number)
	}
	return title
}

// partsThatFit takes a data set's rows and then its original's parts. It leaves the original out if the quota has no room for it on disk.
func (l *Library) partsThatFit(user account.User, parts []Part) ([]Part, error) {
	bytes, err := l.store.datasetDiskWith(user.Account, parts)
	most := user.Quota.DataBytes
	over := account.Check(bytes, most, "with this data set, your data and their files would pass the quota of %d MiB; remove one on the Data page", most/account.MiB)
	if err == nil && over != nil && len(parts) > 1 {
		return l.partsThatFit(user, parts[:1])
	}
	return parts, cmp.Or(err, over)
}

// checkQuota goes by memory, since a data set's rows take less in the store.
func (l *Library) checkQuota(user account.User, data *datasets.Dataset, replaces string) error {
	count, bytes, err := l.store.DatasetUse(user.Account, data.Name, replaces)
	q := user.Quota
	return cmp.Or(err,
		account.Check(count+1, q.Datasets, "you have the %d data sets that the quota allows; remove one on the Data page", q.Datasets),
		account.Check(bytes+data.Bytes(), q.DataBytes,
			"this data set takes %.1f MiB in memory and your others %.1f MiB, which passes the quota of %d MiB; remove one on the Data page, or use fewer rows or inputs",
			float64(data.Bytes())/account.MiB, float64(bytes)/account.MiB, q.DataBytes/account.MiB),
	)
}

// Original returns one of the user's own data sets with what it was made from, which has no File unless that was kept.
// Sharing does not open it to others, since a file may have columns that its data set lacks.
func (l *Library) Original(user account.User, name string) (Item, Original, error) {
	item, err := l.first(user, func(i Item) bool { return i.Own && i.Name == name })
	original := Original{Recipe: item.Recipe}
	if err == nil && item.row.File != "" {
		original.File, err = l.store.Part(item.row.File)
	}
	if err == nil && item.row.Covariance != "" {
		original.Covariance, err = l.store.Part(item.row.Covariance)
	}
	return item, original, err
}
