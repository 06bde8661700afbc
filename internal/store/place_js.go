package store

// Place is what a message calls the folder.
const Place = "this browser's storage"

const (
	fullDisk = "the room that this browser gives the site is full; delete some runs, or free space on the device. " +
		"A browser can be slow to give room back: if deleting fails too, try again in a minute, or erase all that is kept, on the Runs page"
	restoreAdvice  = "to start afresh, erase what is kept, on the Runs page"
	unusableAdvice = "close this site's tabs, and open it again"
	upgradeAdvice  = "reload this page while you are online"
)

// inFolder adds nothing, since the path would mean nothing to the reader.
func inFolder(_ string, err error) error { return err }
