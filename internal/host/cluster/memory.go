package cluster

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/store"
)

type limits struct {
	cores, bytes int
	// keepUnused is how long a prior or a stepper stays after its last segment.
	keepUnused time.Duration
}

// memory holds a worker's data, priors, steppers and outcomes to one limit. What is not in use makes way, the oldest
// first. A segment that still does not fit waits, unless it is the only one.
type memory struct {
	limits
	log *logger
	// A segment waits first for its parts' room, and then for a core and its own.
	toBorrow, toCompute line

	mu    sync.Mutex
	parts map[partsKey]*heldParts
	// idle has the steppers that are not in use, and ends with the latest.
	idle []*heldStepper
	// latest was admitted last. It stays even if it passes the limit alone, or its prior would travel for every segment.
	latest                    *heldStepper
	used, borrowed, computing int
}

// partsKey names the server, so that no server's assignments wait for a fetch from another.
type partsKey struct{ server, data, prior string }

// heldParts are a data set and a prior.
type heldParts struct {
	key    partsKey
	packer *store.Packer
	// steppers counts those that are built on them. They go with the last.
	steppers, bytes int
}

type stepperKey struct {
	spec  string
	entry int
}

// heldStepper is kept between segments, since its factorisations may serve the next.
type heldStepper struct {
	key     stepperKey
	parts   *heldParts
	entry   *engine.Entry
	stepper *engine.Stepper
	bytes   int
	usedAt  time.Time
}

func newMemory(limits limits, log *logger) *memory {
	return &memory{limits: limits, log: log, toBorrow: newLine(), toCompute: newLine(), parts: map[partsKey]*heldParts{}}
}

func (m *memory) has(parts partsKey) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.parts[parts] != nil
}

// borrow returns an idle stepper, or else an empty place for one. If its parts are missing, it waits for room for them.
func (m *memory) borrow(ctx context.Context, parts partsKey, bytes int, key stepperKey) (s *heldStepper, err error) {
	err = m.toBorrow.await(ctx, func() bool {
		s = m.tryToBorrow(parts, bytes, key)
		return s != nil
	})
	return s, err
}

func (m *memory) tryToBorrow(parts partsKey, bytes int, key stepperKey) *heldStepper {
	m.mu.Lock()
	defer m.mu.Unlock()
	held := m.parts[parts]
	if held == nil {
		m.latest = nil
		if !m.makeRoom(bytes) && m.borrowed > 0 {
			m.complain()
			return nil
		}
		held = &heldParts{key: parts, packer: store.NewPacker(math.MaxInt), bytes: bytes}
		m.parts[parts] = held
		m.used += bytes
	}
	m.borrowed++
	for i, s := range slices.Backward(m.idle) {
		if s.parts == held && s.key == key {
			m.idle = slices.Delete(m.idle, i, i+1)
			return s
		}
	}
	held.steppers++
	return &heldStepper{key: key, parts: held}
}

func (m *memory) giveBack(s *heldStepper) {
	m.mu.Lock()
	defer m.mu.Unlock()
	defer m.wake()
	m.borrowed--
	if s.entry == nil {
		m.drop(s)
		return
	}
	s.usedAt = time.Now()
	m.idle = append(m.idle, s)
	m.makeRoom(0)
}

// weigh corrects the size of parts that have arrived.
func (m *memory) weigh(parts *heldParts, bytes int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.used += bytes - parts.bytes
	parts.bytes = bytes
	m.makeRoom(0)
	m.wake()
}

// admit waits for a core and for room: kept bytes that stay with the stepper, and passing ones until finish is called.
func (m *memory) admit(ctx context.Context, s *heldStepper, kept, passing int) (finish func(), err error) {
	if err := m.toCompute.await(ctx, func() bool { return m.tryToAdmit(s, kept, passing) }); err != nil {
		return nil, err
	}
	return func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.computing--
		m.used -= passing
		m.wake()
	}, nil
}

func (m *memory) tryToAdmit(s *heldStepper, kept, passing int) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.computing == m.cores {
		return false
	}
	m.latest = s
	growth := max(0, kept-s.bytes)
	if !m.makeRoom(growth+passing) && m.computing > 0 {
		m.complain()
		return false
	}
	m.computing++
	s.bytes += growth
	m.used += growth + passing
	return true
}

// holdOutcome counts an outcome until it has been fetched.
func (m *memory) holdOutcome(bytes int) (release func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.used += bytes
	m.makeRoom(0)
	return func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.used -= bytes
		m.wake()
	}
}

// dropUnused gives the pages back to the system once nothing is left, since an idle process is slow to collect garbage.
func (m *memory) dropUnused() {
	m.mu.Lock()
	hadParts := len(m.parts) > 0
	for len(m.idle) > 0 && time.Since(m.idle[0].usedAt) > m.keepUnused {
		m.dropIdle(0)
	}
	emptied := hadParts && len(m.parts) == 0
	m.mu.Unlock()
	if emptied {
		debug.FreeOSMemory()
	}
}

// makeRoom says whether so many more bytes fit.
func (m *memory) makeRoom(bytes int) bool {
	for m.used+bytes > m.bytes {
		oldest := slices.IndexFunc(m.idle, func(s *heldStepper) bool { return s != m.latest })
		if oldest < 0 {
			return false
		}
		m.dropIdle(oldest)
	}
	return true
}

func (m *memory) dropIdle(i int) {
	m.drop(m.idle[i])
	m.idle = slices.Delete(m.idle, i, i+1)
}

func (m *memory) drop(s *heldStepper) {
	if m.latest == s {
		m.latest = nil
	}
	m.used -= s.bytes
	s.parts.steppers--
	if s.parts.steppers == 0 {
		m.used -= s.parts.bytes
		delete(m.parts, s.parts.key)
	}
}

func (m *memory) wake() {
	m.toBorrow.wake()
	m.toCompute.wake()
}

func (m *memory) complain() {
	m.log.complain("cores wait for memory", fmt.Errorf("their segments need more than %d MiB; raise --cache", m.bytes>>20))
}
