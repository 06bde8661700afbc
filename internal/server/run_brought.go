package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"

	"gradlab/internal/account"
	"gradlab/internal/datasets/chains"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/num"
	"gradlab/internal/outside/files"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/upload"
	"gradlab/internal/store"
	"gradlab/internal/turn"
)

// The form's outside entries. Their files are uploaded as they are chosen, and wait until the form is sent.

// uploadLimit lets a page refuse files before it sends them.
func uploadLimit(w http.ResponseWriter, r *http.Request) error {
	return reply.JSON(w, http.StatusOK, map[string]int{"most_bytes": upload.MostFileBytes(userOf(r))})
}

// uploadEntry keeps one entry's files if they can be read, and says what they hold.
func (s *Server) uploadEntry(w http.ResponseWriter, r *http.Request) error {
	user := userOf(r)
	waiting, err := upload.Draws(r, user)
	if err != nil {
		return badRequest(err)
	}
	answer := map[string]string{"id": waiting.ID}
	err = s.runs.Do(r.Context(), user, smallWork, func(job *host.Job) error {
		entry, err := readEntry(user, waiting, job.Budget())
		if err != nil {
			return err
		}
		var declared plan.SamplerSpec
		err = entry.Declare(&declared, nil)
		answer["label"], answer["summary"] = declared.Label, summaryOf(entry)
		return err
	})
	if err == nil {
		err = s.library.AddEntryUpload(user, waiting)
	}
	if err != nil {
		return badRequest(err)
	}
	return reply.JSON(w, http.StatusCreated, answer)
}

func summaryOf(e *files.Entry) string {
	draws := phrase.Counted(e.Draws(), "draw")
	if e.Shortest() < e.Draws() {
		draws = num.Count(e.Shortest()) + " to " + draws
	}
	return fmt.Sprintf("%s of %s, with %s, in %s", phrase.Counted(e.Chains(), "chain"), draws,
		cmp.Or(phrase.And(e.Costs()), "no costs"), phrase.And(phrase.FirstOf(e.Files, 2)))
}

func readEntry(user account.User, waiting store.Upload, budget turn.Budget) (*files.Entry, error) {
	budget.Take(2 * len(waiting.Content))
	list, err := upload.Files(waiting)
	if err != nil {
		return nil, err
	}
	limits := chains.Limits{Bytes: upload.MostFileBytes(user), Lines: mostDrawLines, Columns: mostDrawColumns}
	return files.Reader{Budget: budget, Limits: &limits}.Files(list)
}

// broughtEntry is one that has been read, with its label in the race.
type broughtEntry struct {
	*files.Entry
	label string
}

// startWithFiles starts the run of a form whose outside entries bring files, and hands their draws to it.
func (s *Server) startWithFiles(ctx context.Context, user account.User, spec *plan.Spec, brought []form.Brought, draftOf func() (*plan.Draft, error)) (run *host.Run, err error) {
	err = s.runs.Do(ctx, user, smallWork, func(job *host.Job) error {
		var entries []broughtEntry
		for _, b := range brought {
			entry, err := s.declare(user, spec, b, job.Budget())
			if err != nil {
				return fmt.Errorf("%.40s: %w", spec.Samplers[b.Place].LabelOrName(), err)
			}
			entries = append(entries, entry)
		}
		return job.Last(func() (err error) { // the rest is done in jobs of its own, while this one holds the draws
			draft, err := draftOf()
			if err == nil {
				run, err = s.startAndFill(ctx, user, draft, entries)
			}
			return err
		})
	})
	return run, err
}

// declare reads an entry's files, and gives the spec their chains and draws.
func (s *Server) declare(user account.User, spec *plan.Spec, b form.Brought, budget turn.Budget) (none broughtEntry, err error) {
	waiting, err := s.store.Upload(b.Upload, user.ID)
	if errors.Is(err, store.ErrNotFound) {
		return none, errors.New("its files are no longer waiting; choose them again" +
			phrase.Here("", ". If this browser keeps nothing, as in some private windows, this needs the installed program"))
	} else if err != nil {
		return none, err
	}
	entry, err := readEntry(user, waiting, budget)
	if err == nil {
		err = entry.SetCosts(b.Seconds, b.Gradients)
	}
	if err != nil {
		return none, err
	}
	var taken []string
	for _, other := range spec.Samplers {
		taken = append(taken, other.LabelOrName())
	}
	declared := &spec.Samplers[b.Place]
	if err := entry.Declare(declared, taken); err != nil {
		return none, err
	}
	return broughtEntry{entry, declared.Label}, nil
}

// startAndFill leaves no run unless every entry's draws are taken.
func (s *Server) startAndFill(ctx context.Context, user account.User, draft *plan.Draft, entries []broughtEntry) (*host.Run, error) {
	each := func(do func(broughtEntry) error) error {
		for _, e := range entries {
			if err := do(e); err != nil {
				return fmt.Errorf("%s: %w", e.label, err)
			}
		}
		return nil
	}
	if err := each(func(e broughtEntry) error { return e.CheckDraft(draft) }); err != nil {
		return nil, err
	}
	run, err := s.runs.Start(ctx, draft, host.Options{User: user})
	if err != nil {
		return nil, err
	}
	if err := each(func(e broughtEntry) error { return e.Enter(run, run.Record.Plan, e.label) }); err != nil {
		return nil, errors.Join(err, s.runs.Delete(run.ID))
	}
	return run, nil
}

// refuseUnfilled stops a form whose outside entry has no files, where no program could post its draws instead.
func refuseUnfilled(user account.User, spec plan.Spec, brought []form.Brought) error {
	if len(spec.Samplers)-len(spec.Ours()) == len(brought) || (user.Teacher() && !phrase.InBrowser) {
		return nil
	}
	return errors.New("an outside entry has no files: choose some, or untick it. " +
		phrase.Here("A program that posts its draws starts the run itself", "Posting draws needs the installed program"))
}
