// Package store says what survives a restart: runs, users' data sets, waiting uploads and a class's settings.
// Package sqlite keeps them in a folder, and package memory is its twin for tests. Package format defines the bytes.
package store

import (
	"context"
	"io"

	"gradlab/internal/record/draws"
)

// Store is safe for any number of goroutines. A change is made wholly or not at all, and lasts once its method returns.
type Store interface {
	Runs
	Datasets
	Uploads
	Settings
	Parts
	Close() error
}

// Parts holds data sets, priors and uploaded files. A part lasts for as long as something names it or it is pinned.
type Parts interface {
	// AddParts does the slow writing ahead of AddRuns or AddDataset, and holds nobody else up. It pins the parts until
	// release is called. After an error there is nothing to release.
	AddParts(ctx context.Context, parts []Part) (release func(), err error)
	// Part returns a part's bytes, or an error that names it if they do not have its hash.
	Part(key string) ([]byte, error)
	// OpenPart is Part as a stream. Damage is an error at the stream's end.
	OpenPart(key string) (content io.ReadCloser, size int, err error)
}

// Runs holds runs' rows, checkpoints and draws.
type Runs interface {
	// AddRuns adds runs with the parts that they name, and numbers them in order.
	AddRuns(runs []RunRow, parts []Part) error
	// SaveRun records a run's progress together with its checkpoint. Without one, it keeps the last.
	SaveRun(id string, p Progress, l Length, checkpoint []byte) error
	// ReopenRun gives a finished run a new length and state.
	ReopenRun(id, state string, l Length) error
	RenameRun(id, name string) error
	// SetStarts records a run's Starts, even on a full disk.
	SetStarts(id string, starts int) error
	// DeleteRun removes a run with its checkpoint and draws. It is no error if there is none.
	// The space of a large one may be freed only after it returns.
	DeleteRun(id string) error

	Run(id string) (RunRow, error)
	// Checkpoint returns nil for a run that has none yet.
	Checkpoint(id string) ([]byte, error)
	// Draws returns the file of a run's draws, which the caller closes.
	Draws(id string) *draws.File
	// Runs lists runs, newest first.
	Runs(Search) ([]RunRow, error)
	// Sweep lists a sweep's runs, oldest first.
	Sweep(sweep string) ([]RunRow, error)
	// Interrupted lists the runs that are neither finished nor paused, oldest first.
	Interrupted() (ids []string, err error)
	// RunBytes is the disk that an account's runs take. It counts each part once, whether those runs name it or it is one of more.
	RunBytes(account string, more ...Part) (int, error)
}

// Datasets holds users' data sets.
type Datasets interface {
	// AddDataset adds one, unshared. If its owner has it already, it becomes their newest, and stays as shared as it was.
	AddDataset(DatasetRow, Part) error
	ShareDataset(number int64, shared bool) error
	// DeleteDataset also removes the waiting files that the data set was made from.
	DeleteDataset(number int64) error
	// Datasets lists an owner's data sets, then those that others share, each newest first.
	Datasets(owner string) ([]DatasetRow, error)
	// DatasetsNamed lists every owner's data set of a name, oldest first.
	DatasetsNamed(name string) ([]DatasetRow, error)
	// DatasetUse counts an account's data sets and their bytes, leaving out one name.
	DatasetUse(account, except string) (count, bytes int, err error)
	// DatasetDisk is the stored size of an account's data sets.
	DatasetDisk(account string) (int, error)
}

// Uploads holds files that wait for their recipe.
type Uploads interface {
	// AddUpload adds a file, and keeps only this many of its account's latest.
	AddUpload(u Upload, keep int) error
	// TrimUploads keeps only as many of an account's latest files as fit in these bytes.
	TrimUploads(account string, bytes int) error
	// Upload returns a file that is no older than UploadLife.
	Upload(id, owner string) (Upload, error)
}

// Settings are named values.
type Settings interface {
	// Setting returns a value. If there was none, the initial one is kept and returned.
	Setting(name, initial string) (string, error)
	SetSetting(name, value string) error
}
