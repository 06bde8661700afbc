// Package cache keeps costly values within a bound on their memory, dropping the least recently used.
package cache

import (
	"slices"
	"sync"

	"golang.org/x/sync/singleflight"
)

// Value knows the memory that it holds.
type Value interface {
	comparable
	Bytes() int
}

// maxEntries keeps searches short, and small values from piling up.
const maxEntries = 128

// Cache maps keys to values. It is safe for concurrent use.
type Cache[V Value] struct {
	maxBytes int
	building singleflight.Group

	mu sync.Mutex
	// entries ends with the most recently used.
	entries []entry[V]
}

type entry[V Value] struct {
	key   string
	value V
	bytes int
}

// New returns an empty cache.
func New[V Value](maxBytes int) *Cache[V] { return &Cache[V]{maxBytes: maxBytes} }

// Get returns the key's value. Callers that ask for the same missing one share a single call of build.
func (c *Cache[V]) Get(key string, build func() (V, error)) (V, error) {
	value, err, _ := c.building.Do(key, func() (any, error) {
		if held, found := c.Find(key); found {
			return held, nil
		}
		value, err := build()
		if err == nil {
			c.Put(key, value)
		}
		return value, err
	})
	return value.(V), err
}

// Find returns the key's value, if it is held.
func (c *Cache[V]) Find(key string) (V, bool) {
	e, found := c.use(func(e entry[V]) bool { return e.key == key })
	return e.value, found
}

// KeyOf returns the key that a value is held under.
func (c *Cache[V]) KeyOf(value V) (string, bool) {
	e, found := c.use(func(e entry[V]) bool { return e.value == value })
	return e.key, found
}

func (c *Cache[V]) use(wanted func(entry[V]) bool) (entry[V], bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.entries, wanted)
	if i < 0 {
		return entry[V]{}, false
	}
	e := c.entries[i]
	c.entries = append(slices.Delete(c.entries, i, i+1), e)
	return e, true
}

// Put adds or replaces a value. The newest stays even if it is beyond the bound by itself.
func (c *Cache[V]) Put(key string, value V) {
	added := entry[V]{key, value, len(key) + value.Bytes()} // a key can be as long as a request's address
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(slices.DeleteFunc(c.entries, func(e entry[V]) bool { return e.key == key }), added)
	total := 0
	for i, e := range slices.Backward(c.entries) {
		total += e.bytes
		if total > c.maxBytes || len(c.entries)-i > maxEntries {
			c.entries = slices.Delete(c.entries, 0, min(i+1, len(c.entries)-1))
			return
		}
	}
}

// Remove drops a key's value.
func (c *Cache[V]) Remove(key string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.DeleteFunc(c.entries, func(e entry[V]) bool { return e.key == key })
}

// DropLarger drops every value of more than this many bytes.
func (c *Cache[V]) DropLarger(bytes int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.DeleteFunc(c.entries, func(e entry[V]) bool { return e.bytes > bytes })
}
