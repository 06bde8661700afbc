package store

import (
	"time"

	"gradlab/internal/store/format"
)

// RunRow is a run's row.
type RunRow struct {
	Number int64  `db:"number"`
	ID     string `db:"id"`
	// Owner may control it, and Account's quota pays for it.
	Owner     string `db:"owner"`
	Account   string `db:"account"`
	TokenHash string `db:"token_hash"`
	Created   int64  `db:"created"`
	// Name is the user's, Title the data set's, and Labels lists the samplers'.
	Name   string `db:"name"`
	Title  string `db:"title"`
	Labels string `db:"labels"`
	Chains int    `db:"chains"`
	Manifest
	// Depth is a race.Depth.
	Depth int `db:"analysis"`
	// Bytes is the disk that it will take.
	Bytes int `db:"bytes"`
	Progress
	// Sweep is the id of the first run of its sweep, if it belongs to one.
	Sweep string `db:"sweep"`
	// Starts counts the server's starts in a row after which the run had got no further.
	Starts int `db:"starts"`
}

// Length is the part of a run's row that changes when it is taken on: its spec, and the disk that it will take.
type Length struct {
	Spec  string
	Bytes int
}

// Progress is the part of a run's row that changes as it goes.
type Progress struct {
	State    string  `db:"state"`
	Pace     float64 `db:"pace"`
	Failure  string  `db:"failure"`
	Finished bool    `db:"finished"`
}

// Search chooses runs.
type Search struct {
	// Owner is nil for everybody's.
	Owner *string
	// Words must each be in the name, the data set, the samplers, the state or the id, in any case.
	Words string
	// Before is a run's Number, or 0 to start from the newest.
	Before int64
	Limit  int
	// WholeSweeps lets the first run of a sweep stand for it, if any of its runs has the words.
	WholeSweeps bool
}

// DatasetRow is the row of a user's data set. Two owners of the same rows each have their own.
type DatasetRow struct {
	Number     int64  `db:"number"`
	Name       string `db:"name"`
	Owner      string `db:"owner"`
	Account    string `db:"account"`
	Shared     bool   `db:"shared"`
	SettingsOf string `db:"settings_of"`
	// Info describes it without its rows, and Data is the key of the part that has them.
	Info []byte `db:"entry"`
	Data string `db:"data"`
	// Bytes is the memory that it takes in use, which is more than its stored size.
	Bytes int `db:"bytes"`
	// Source is the key of the file that it was made from. Formats 1 to 3 did not record it.
	Source string `db:"source"`
	// Title is the name that it is listed under, if not its file's. Created is in Unix seconds, or 0 before format 8.
	Title   string `db:"title"`
	Created int64  `db:"created"`
	// File and Covariance are the keys of its Original's parts, where those are kept.
	Recipe     string `db:"recipe"`
	File       string `db:"file"`
	Covariance string `db:"covariance"`
}

// madeFrom says whether a waiting file is the data set's original. Without a Source it goes by the file's name.
func (d DatasetRow) madeFrom(u Upload) bool {
	switch {
	case u.Owner != d.Owner:
		return false
	case d.Source != "":
		return u.Key == d.Source
	}
	info, err := format.DecodeInfo(d.Info)
	return err == nil && u.Name == info.FileName
}

// UploadLife is how long a file waits for its recipe.
const UploadLife = 24 * time.Hour

// Upload is a file that waits for its recipe.
type Upload struct {
	Number  int64  `db:"number"`
	ID      string `db:"id"`
	Owner   string `db:"owner"`
	Account string `db:"account"`
	Name    string `db:"name"`
	Content []byte `db:"-"`
	// Key is that of the content, and the store sets it.
	Key string `db:"part"`
	// Created is in Unix seconds. The store takes 0 for now.
	Created int64 `db:"created"`
}
