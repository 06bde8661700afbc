package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"gradlab/internal/analysis"
	"gradlab/internal/cache"
	"gradlab/internal/cli/handins"
	"gradlab/internal/cli/outfile"
	"gradlab/internal/crash"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/homework"
	"gradlab/internal/turn"
)

type markCommand struct {
	Files   []string `arg:"" name:"FILE" help:"Students' files of answers, or a folder or a zip of them."`
	Lessons string   `placeholder:"DIR" help:"Your own lessons, as the students were given them."`
	Only    []string `placeholder:"LESSON" help:"Mark only these lessons. The default is each that any file answers."`
	Out     string   `required:"" placeholder:"FILE.csv" help:"Write the marks here."`
}

// needsALook is the exit status when the marks are written, but some row's is not "marked".
const needsALook = 2

func (k *markCommand) Run(ctx context.Context, c console) error {
	set, err := k.exercises(c)
	if err != nil {
		return err
	}
	found, err := handins.Gather(k.Files)
	if err != nil {
		return err
	}
	files := outfile.Plan{Outputs: []outfile.File{{Flag: "--out", Path: k.Out}}}
	for _, path := range found.Sources {
		files.Inputs = append(files.Inputs, outfile.File{Flag: "mark", Path: path})
	}
	tidy, err := files.Prepare()
	if err != nil {
		return err
	}
	defer tidy()
	for _, name := range found.PassedOver {
		fmt.Fprintf(c.messages, "%s: passed over, since it is not a file of answers.\n", name)
	}
	if len(found.Rows) == 0 {
		return errors.New("there is no file of answers in " + phrase.Or(k.Files))
	}

	sheet := homework.NewSheet(set, k.Only, found.Rows)
	if err := c.markAll(ctx, sheet); err != nil {
		return err
	}
	if err := outfile.Write(ctx, k.Out, func(w io.Writer) error { return report.WriteCells(w, sheet.Cells()) }); err != nil {
		return err
	}
	return k.summarise(c, sheet)
}

// exercises lists the lessons that take answers.
func (k *markCommand) exercises(c console) (set []homework.Lesson, err error) {
	all, err := c.loadCourse(k.Lessons)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, l := range all {
		if fields := l.Fields(); fields != nil {
			set, names = append(set, homework.Lesson{Name: l.Name, Fields: fields}), append(names, l.Name)
		}
	}
	for _, name := range k.Only {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("--only %s: the lessons that take answers are %s", name, phrase.And(names))
		}
	}
	return set, nil
}

// markAll gives each file a core.
func (c console) markAll(ctx context.Context, sheet *homework.Sheet) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	const priorBytes = 64 << 20
	priors := cache.New[*model.Prior](priorBytes)
	builder := race.Builder{Share: func(_ context.Context, request model.Request, decompose func() (*model.Prior, error)) (*model.Prior, error) {
		return priors.Get(request.Key(), decompose)
	}}
	marker := homework.Marker{
		Do: func(work func(turn.Yield) error) error {
			return turn.Catch(func() error { return work(turn.Until(ctx)) })
		},
		Rank: func(draft *plan.Draft, read func(*analysis.Analysis)) error {
			return builder.Rank(ctx, draft, read)
		},
		Rivals: challenge.NewRivals(),
	}
	// Whatever one answer does to gradlab, the others are marked.
	mark := func(f homework.Field, answer string) (m homework.Mark, _ error) {
		if err := crash.Guard(func() (err error) { m, err = marker.Mark(f, answer); return err }); err != nil {
			m = homework.Mark{Outcome: homework.Undecided, Reason: fmt.Sprintf("It could not be marked: %v.", err)}
		}
		return m, ctx.Err()
	}
	var done atomic.Int64
	count := func(files int64) string { return fmt.Sprintf("marked %d of %d files", files, len(sheet.Rows)) }
	// A log has no bar, so it gets a line now and then.
	const pause = 10 * time.Second
	var telling sync.Mutex
	told := time.Now()
	finish := func() {
		telling.Lock()
		defer telling.Unlock()
		if files := done.Add(1); time.Since(told) > pause && int(files) < len(sheet.Rows) && ctx.Err() == nil && !isTerminal(c.messages) {
			fmt.Fprintln(c.messages, count(files))
			told = time.Now()
		}
	}
	return c.withProgress(func() error {
		for i := range sheet.Rows {
			group.Go(func() error {
				defer finish()
				return sheet.MarkRow(i, mark)
			})
		}
		return group.Wait()
	}, func() (float64, string) { return float64(done.Load()) / float64(len(sheet.Rows)), count(done.Load()) })
}

func (k *markCommand) summarise(c console, sheet *homework.Sheet) error {
	var marked, damaged, toLookAt int
	for _, row := range sheet.Rows {
		if remarks := row.Remarks(); remarks != "" {
			fmt.Fprintf(c.messages, "%s: %s\n", row.File, remarks)
		}
		if row.HasMarks() {
			marked++
		}
		if row.Damage != nil {
			damaged++
		} else if row.Notes != nil {
			toLookAt++
		}
	}
	against := "the lessons in " + k.Lessons
	if k.Lessons == "" {
		against = "gradlab's own lessons"
		if slices.ContainsFunc(sheet.Rows, func(row homework.Row) bool { return row.Mismatched }) {
			fmt.Fprintln(c.messages, "Some answers do not fit gradlab's own lessons. If you set your own, give their folder with --lessons DIR.")
		}
	}
	summary := fmt.Sprintf("%s has the marks of %s, against %s", k.Out, phrase.Counted(marked, "file"), against)
	if damaged+toLookAt == 0 {
		fmt.Fprintln(c.messages, summary+".")
		return nil
	}
	problems := []string{summary}
	if toLookAt > 0 {
		problems = append(problems, "see the notes on "+phrase.Counted(toLookAt, "file"))
	}
	if damaged > 0 {
		problems = append(problems, phrase.Counted(damaged, "file")+" could not be read")
	}
	return exitError{errors.New(strings.Join(problems, "; ")), needsALook}
}
