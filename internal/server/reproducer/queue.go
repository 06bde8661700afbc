// Package reproducer runs the paper's tables for a server, one at a time, and keeps each that finishes.
package reproducer

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"gradlab/internal/teach/paper"
)

// Config is what a queue works with.
type Config struct {
	Settings Settings
	Run      paper.Runner
	Rows     paper.Rows
	Version  string
}

// Queue has the tables that were asked for. Asking for more never interrupts one.
type Queue struct {
	config Config
	shelf  shelf
	added  chan struct{}

	mu sync.Mutex
	// jobs begins with the one that is being run, which cancel ends.
	jobs   []*job
	cancel context.CancelFunc
	// began is when the queue was last empty, and done the weight of the jobs that have ended since.
	began    time.Time
	done     float64
	stopped  bool
	failures map[paper.Key]error
	changes  int
}

type job struct {
	key paper.Key
	*paper.Reproduction
}

// New reads nothing until it is asked, and runs nothing until Serve is called.
func New(config Config) *Queue {
	return &Queue{
		config: config, shelf: shelf{settings: config.Settings, tables: map[paper.Key]paper.TableStatus{}},
		added: make(chan struct{}, 1), cancel: func() {}, failures: map[paper.Key]error{},
	}
}

// Lacking says, for each table that cannot be run, what it needs.
func (q *Queue) Lacking() map[string]string { return paper.Lacking(q.config.Rows) }

// Add queues all of some tables in the paper's order, or none. One that is in the queue already keeps its place.
func (q *Queue) Add(scale paper.Scale, tables ...string) error {
	if err := paper.CheckTables(tables); err != nil {
		return err
	}
	var jobs []*job
	lacking := q.Lacking()
	for _, name := range paper.TableNames() {
		if !slices.Contains(tables, name) {
			continue
		}
		key := paper.Key{Scale: scale, Table: name}
		if reason := lacking[key.Table]; reason != "" {
			return fmt.Errorf("the table of %s cannot be run. %s", key.Table, reason)
		}
		options := key.Options()
		options.Rows, options.Version = q.config.Rows, q.config.Version
		reproduction, err := paper.New(options)
		if err != nil {
			return err
		}
		jobs = append(jobs, &job{key, reproduction})
	}
	q.change(func() {
		if len(q.jobs) == 0 {
			q.began, q.done, q.stopped = time.Now(), 0, false
		}
		for _, next := range jobs {
			if !slices.ContainsFunc(q.jobs, func(j *job) bool { return j.key == next.key }) {
				q.jobs = append(q.jobs, next)
				delete(q.failures, next.key)
			}
		}
	})
	select {
	case q.added <- struct{}{}:
	default:
	}
	return nil
}

// Stop ends the table that is being run, and empties the queue.
func (q *Queue) Stop() {
	q.change(func() {
		q.cancel()
		q.jobs, q.stopped = nil, q.stopped || len(q.jobs) > 0
	})
}

func (q *Queue) change(edit func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	edit()
	q.changes++
}

// Serve works through the queue until the context ends. A table that could not be saved is tried again after each
// job, now and then, and at the end.
func (q *Queue) Serve(ctx context.Context) {
	retry := time.NewTicker(15 * time.Second)
	defer retry.Stop()
	for ctx.Err() == nil {
		if !q.runFirst(ctx) {
			select {
			case <-ctx.Done():
			case <-q.added:
			case <-retry.C:
			}
		}
		if q.shelf.saveAgain() {
			q.change(func() {})
		}
	}
}

// runFirst says whether there was a job.
func (q *Queue) runFirst(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	q.mu.Lock()
	jobs := q.jobs
	q.cancel = cancel
	q.mu.Unlock()
	if len(jobs) == 0 {
		return false
	}
	first := jobs[0]
	err := first.Run(ctx, q.config.Run)
	if err == nil {
		_, report := first.Progress()
		q.shelf.keep(first.key, report)
	}
	q.change(func() {
		if ctx.Err() != nil { // Stop has taken it out, or the server is closing
			return
		}
		q.jobs, q.done, q.failures[first.key] = q.jobs[1:], q.done+first.Weight(), err
	})
	return true
}

// Version prints differently whenever the status has changed, and each second while a table is being run.
func (q *Queue) Version() any {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.jobs) == 0 {
		return q.changes
	}
	return []any{q.changes, time.Now().Unix()}
}

// Status returns the kept tables, and how far the queue has come.
func (q *Queue) Status() paper.Status {
	q.mu.Lock()
	defer q.mu.Unlock()
	status := paper.Status{Tables: q.shelf.all(), Stopped: q.stopped}
	for key, failure := range q.failures {
		table := status.Tables[key]
		table.Failure = failure
		status.Tables[key] = table
	}
	if len(q.jobs) == 0 {
		return status
	}
	first, total := q.jobs[0], q.done
	for _, j := range q.jobs {
		status.Queue, total = append(status.Queue, j.key), total+j.Weight()
	}
	progress, soFar := first.Progress()
	if table := status.Tables[first.key]; !table.Kept {
		table.Report = soFar
		status.Tables[first.key] = table
	}
	status.Running, status.Share = progress.Running, (q.done+progress.Share*first.Weight())/total
	if elapsed := time.Since(q.began); elapsed > 2*time.Second && status.Share > 0 {
		status.Left = time.Duration(float64(elapsed) * (1 - status.Share) / status.Share)
	}
	return status
}
