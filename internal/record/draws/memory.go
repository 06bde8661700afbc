package draws

import (
	"bytes"
	"sync"
)

// Memory stands in for a file on disk. The zero value is empty.
type Memory struct {
	mu      sync.RWMutex
	content []byte
}

// ReadAt implements io.ReaderAt.
func (m *Memory) ReadAt(dst []byte, offset int64) (int, error) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return bytes.NewReader(m.content).ReadAt(dst, offset)
}

// WriteAt implements io.WriterAt.
func (m *Memory) WriteAt(content []byte, offset int64) (int, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if lacking := int(offset) + len(content) - len(m.content); lacking > 0 {
		m.content = append(m.content, make([]byte, lacking)...)
	}
	return copy(m.content[offset:], content), nil
}

// Sync has nothing to do.
func (*Memory) Sync() error { return nil }

// Close keeps the content, as closing a file does.
func (*Memory) Close() error { return nil }

func (m *Memory) size() int64 {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return int64(len(m.content))
}
