package race

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"gradlab/internal/engine"
	"gradlab/internal/outside"
	"gradlab/internal/phrase"
	"gradlab/internal/record"
	"gradlab/internal/turn"
)

// Receive adds a batch to the outside entry with a label, and returns the iterations that its chain then has. It may be
// called before Run or during it. After it, an entry that had ended goes on, and needs another Run. A batch that is not
// taken is an outside.Refusal.
func (r *Race) Receive(label string, b outside.Batch) (iterations int, err error) {
	return r.receive(label, b, nil, func() {})
}

// EndEntry ends an outside entry with the draws that came. The cause is its program's error, or is empty.
func (r *Race) EndEntry(label, cause string) error {
	e, err := r.outsideEntry(label)
	if err == nil {
		e.end(record.EndedByProgram, cause)
	}
	return err
}

// OutsideEntry returns the one with a label, or an outside.Refusal.
func (r *Race) OutsideEntry(label string) (*engine.Entry, error) {
	e, err := r.outsideEntry(label)
	if err != nil {
		return nil, err
	}
	return e.Entry, nil
}

func (r *Race) outsideEntry(label string) (*entry, error) {
	var labels []string
	for _, e := range r.entries {
		switch {
		case e.Label == label && e.IsOutside():
			return e, nil
		case e.Label == label:
			return nil, outside.Refuse(outside.Wrong, "%s is a sampler that gradlab runs itself; only an entry with the name %q takes draws", label, engine.OutsideName)
		case e.IsOutside():
			labels = append(labels, e.Label)
		}
	}
	if labels == nil {
		return nil, outside.Refuse(outside.Unknown, "this run has no entry %.60q, and no outside entry at all; declare one in its spec, with the name %q", label, engine.OutsideName)
	}
	return nil, outside.Refuse(outside.Unknown, "this run has no entry %.60q; it takes draws for %s", label, phrase.And(labels))
}

// receive calls wake if the race may have more or less to do afterwards.
func (r *Race) receive(label string, b outside.Batch, yield turn.Yield, wake func()) (iterations int, err error) {
	e, err := r.outsideEntry(label)
	if err == nil {
		err = e.checkBatch(b)
	}
	if err != nil {
		return 0, err
	}
	reading, err := e.reader.Read(b, yield)
	if err != nil {
		return 0, err
	}
	iterations, woken, err := e.take(reading)
	if woken {
		e.wake()
		wake()
	}
	return iterations, err
}

// checkBatch is all that can be said of a batch without reading its draws.
func (e *entry) checkBatch(b outside.Batch) error {
	if why := e.race.closed.Load(); why != nil {
		return *why
	}
	if b.Target != "" {
		if err := e.race.target().Accepts(b.Target, b.Whitened); err != nil {
			return outside.Refuse(outside.Wrong, "%v", err)
		}
	}
	if err := b.CheckShape(e.Entry); err != nil {
		return err
	}
	return b.CheckGap(e.Chains[b.Chain].State().Iteration)
}

// take records what is new in a batch. woken is false if the entry was awaited, and still is.
func (e *entry) take(g *outside.Reading) (iterations int, woken bool, err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if why := e.race.closed.Load(); why != nil {
		return 0, false, *why
	}
	log, awaited := e.Chains[g.Chain], e.Awaited()
	next, segment, changed, err := g.Continue(log.State(), log.Traces().Columns[e.ColumnOf(engine.ChecksumColumn, 0)])
	if err != nil {
		return 0, false, err
	}
	posting := e.Posting()
	for _, note := range g.Notes {
		if !slices.Contains(posting.Notes, note) {
			posting.Notes, changed = append(slices.Clip(posting.Notes), note), true
		}
	}
	if !changed {
		return next.Iteration, false, nil
	}
	if len(segment.F) > 0 {
		posting.Ending, posting.Error = record.NotEnded, ""
	}
	posting.MaxDepth = max(posting.MaxDepth, g.MaxDepth)
	e.Counted().DropFinal()
	e.SetPosting(posting)
	if err := log.Append(next, segment); err != nil {
		return 0, true, err
	}
	return next.Iteration, !awaited || !e.Awaited(), nil
}

// end does nothing to an entry that has ended, unless its program now says why. After Stop the program is not at fault,
// though it may report its refused batch as an error.
func (e *entry) end(how record.Ending, cause string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	p, cause := e.Posting(), oneShortLine(cause)
	unexplained := p.Error == "" && p.Ending != record.EndedByStop
	explains := how == record.EndedByProgram && (cause != "" || p.Ending == record.EndedBySilence)
	if e.Awaited() || (unexplained && explains) {
		p.Ending, p.Error = how, cause
		e.SetPosting(p)
		e.wake()
	}
}

// oneShortLine also drops control characters, such as a terminal's escapes, which SVG and LaTeX do not allow.
func oneShortLine(text string) string {
	const mostLetters = 500
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	letters := []rune(strings.Join(words, " "))
	if len(letters) > mostLetters {
		return string(letters[:mostLetters]) + "…"
	}
	return string(letters)
}

func (e *entry) wake() {
	select {
	case e.woken <- struct{}{}:
	default: // it has been woken already
	}
}

// runToEnd is run, but it waits for the draws of an outside entry.
func (e *entry) runToEnd(ctx context.Context, o orders) error {
	for {
		if err := e.run(ctx, o); err != nil || e.settled(o) {
			return err
		}
		select {
		case <-e.woken:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
