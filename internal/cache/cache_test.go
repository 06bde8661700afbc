package cache

import (
	"slices"
	"strings"
	"sync"
	"testing"
)

type block struct{ size int }

func (b *block) Bytes() int { return b.size }

func TestValuesAreSharedWithinTheBound(t *testing.T) {
	c := New[*block](25)
	get := func(key string) *block {
		b, _ := c.Get(key, func() (*block, error) { return &block{10}, nil })
		return b
	}
	var together sync.WaitGroup
	first := make([]*block, 8)
	for i := range first {
		together.Go(func() { first[i] = get("a") })
	}
	together.Wait()
	second := get("b")
	if len(slices.Compact(slices.Clone(first))) != 1 || get("a") != first[0] || second == first[0] {
		t.Fatal("equal keys must share a value, and others must not")
	}
	get("c")
	if get("a") != first[0] || get("b") == second {
		t.Error("the least recently used must be the one to go")
	}
	huge := &block{100}
	c.Put("d", huge)
	if key, _ := c.KeyOf(huge); key != "d" || len(c.entries) != 1 {
		t.Errorf("a value beyond the bound has the key %q, among %d", key, len(c.entries))
	}
}

func TestKeysCountAgainstTheBound(t *testing.T) {
	c, long := New[*block](25), strings.Repeat("k", 30)
	c.Put(long, &block{1})
	c.Put("short", &block{1})
	if _, found := c.Find(long); found {
		t.Error("a key beyond the bound was kept")
	}
}
