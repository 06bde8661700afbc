// Package sqlite is another name for what opens a store.
package sqlite

import "gradlab/internal/store"

// These are package store's.
var Open, Version = store.Open, store.Version
