package host

import (
	"gradlab/internal/account"
	"gradlab/internal/store"
)

// BrowserConfig is that of the site's manager. It suits a phone.
func BrowserConfig(folder *store.Folder) Config {
	return Config{
		Store: folder, Workers: 1, OftenEnded: true, OneReader: true,
		Memory: 128 * account.MiB, CacheMemory: 12 * account.MiB, DrawMemory: 16 * account.MiB, SpillDir: folder.Dir(),
	}
}
