package model

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/singleflight"
)

// Cache keeps decomposed priors within a memory bound, dropping the least recently used.
type Cache struct {
	maxBytes int
	building singleflight.Group

	mu sync.Mutex
	// entries ends with the most recently used.
	entries []cached
}

type cached struct {
	key   string
	prior *Prior
}

// NewCache returns an empty cache.
func NewCache(maxBytes int) *Cache { return &Cache{maxBytes: maxBytes} }

// Decompose returns the prior for a request. Callers that ask for the same one share a single decomposition.
func (c *Cache) Decompose(r Request) (*Prior, error) {
	key := r.key()
	prior, err, _ := c.building.Do(key, func() (any, error) {
		prior := c.find(key)
		if prior == nil {
			var err error
			if prior, err = Decompose(r); err != nil {
				return nil, err
			}
		}
		c.keep(key, prior)
		return prior, nil
	})
	if err != nil {
		return nil, err
	}
	return prior.(*Prior), nil
}

func (c *Cache) find(key string) *Prior {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.entries, func(e cached) bool { return e.key == key }); i >= 0 {
		return c.entries[i].prior
	}
	return nil
}

func (c *Cache) keep(key string, prior *Prior) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(slices.DeleteFunc(c.entries, func(e cached) bool { return e.key == key }), cached{key, prior})
	total := 0
	for i, e := range slices.Backward(c.entries) {
		if total += e.prior.Bytes(); total > c.maxBytes {
			c.entries = slices.Delete(c.entries, 0, i+1)
			return
		}
	}
}

func (r Request) key() string {
	digest, c := sha256.New(), r.Covariance
	for i := range r.Inputs.Rows {
		_ = binary.Write(digest, binary.LittleEndian, r.Inputs.Row(i)) // a hash never fails to write
	}
	return fmt.Sprintf("%x %v", digest.Sum(nil),
		[]any{r.Inputs.Cols, c.Kernel.Name, c.Lengthscale, c.Variance, c.Jitter, r.Sharpness, r.AllowSingle, r.Plain})
}
