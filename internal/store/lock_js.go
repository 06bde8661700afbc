package store

// folderLock does nothing in a browser, where the files themselves refuse all but the latest program that opened them.
type folderLock struct{}

func newFolderLock(string) folderLock { return folderLock{} }

func (folderLock) takeExisting(string) error { return nil }
func (folderLock) takeFile() error           { return nil }
func (folderLock) release() error            { return nil }
