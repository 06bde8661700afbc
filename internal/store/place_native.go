//go:build !js

package store

import "fmt"

// Place is what a message calls the folder.
const Place = "the data folder"

const (
	fullDisk      = "the disk that holds the data folder is full; delete some runs or free other space, then try again"
	restoreAdvice = "with the server stopped, move it away together with any " + databaseName + "-wal and " + databaseName + "-shm, " +
		"and restore it from a backup; or start afresh in another folder, with --data-dir"
	unusableAdvice = "check that it is there, that its disk works and that you may write to it"
	upgradeAdvice  = "upgrade, or choose another folder with --data-dir"
)

func inFolder(dir string, err error) error { return fmt.Errorf("%s %s: %w", Place, dir, err) }
