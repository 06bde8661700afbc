// Package files reads an outside entry from what another program wrote: a JSON file that lists files of draws and
// their costs, a folder of CmdStan's output, or draws alone. It needs no plan, so most mistakes are found before one is built.
package files

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// File is a file that has not been read yet.
type File struct {
	Name string
	// Open may be called more than once.
	Open func() (io.ReadCloser, error)
}

// Reader reads entries. The zero value takes files of any size.
type Reader struct {
	Budget turn.Budget
	// Limits hold for each entry's draws.
	Limits *chains.Limits
}

// Entry is one program's chains, after their warm-up.
type Entry struct {
	// Label is the one that a JSON file gives, if any, and Name stands in for it: a file's or a folder's name.
	Label, Name string
	// Files names those that were used.
	Files []string
	// Reading says how the files were read. Notes qualify the entry's figures, and go with them, as clauses after its label.
	Reading, Notes []string

	// Either of x and v may be nil.
	x, v       *array
	logDensity [][]float64
	origins    []trace.Origin
	seconds    cost
	gradients  cost
}

// Chains counts the chains.
func (e *Entry) Chains() int { return len(e.origins) }

// Draws is the length of the longest chain.
func (e *Entry) Draws() int { return slices.Max(e.lengths()) }

// Shortest is the length of the shortest chain.
func (e *Entry) Shortest() int { return slices.Min(e.lengths()) }

func (e *Entry) lengths() []int {
	lengths := make([]int, e.Chains())
	for c, chain := range e.drawn().elements[0].Chains {
		lengths[c] = len(chain)
	}
	return lengths
}

// drawn is the array that enters the race.
func (e *Entry) drawn() *array {
	if e.x != nil {
		return e.x
	}
	return e.v
}

// readDraws makes an entry of files that each hold some of its chains.
func (r Reader) readDraws(files []File) (*Entry, error) {
	e := &Entry{}
	reader := chains.Reader{Budget: r.Budget, Limits: r.Limits, Unfinished: true, Needs: isElement}
	var empty []string
	for _, file := range files {
		err := file.read(func(text io.Reader) error { return reader.Add(file.Name, text) })
		isEmpty := errors.Is(err, table.ErrNoRows) || errors.Is(err, chains.ErrOnlyWarmUp)
		switch {
		case isEmpty && len(empty)+1 < len(files) && !strings.HasSuffix(file.Name, ".zip"):
			empty = append(empty, file.Name)
		case err != nil:
			return nil, err
		}
		e.Files = append(e.Files, file.Name)
	}
	if empty != nil {
		e.Notes = []string{fmt.Sprintf("it leaves out %s that ended before the first draw: %s", phrase.Counted(len(empty), "chain"), phrase.Quoted(empty))}
	}
	set, err := reader.Set()
	if err != nil {
		return nil, err
	}
	e.Reading, e.origins = set.Notes, set.Origins
	for _, doubt := range set.Doubts {
		e.Notes = append(e.Notes, "its files leave a doubt. "+strings.TrimSuffix(doubt, "."))
	}
	if err := e.takeColumns(set.Variables); err != nil {
		return nil, err
	}
	return e, e.takeStanCosts(set.StanRuns)
}

func (e *Entry) takeColumns(variables []chains.Variable) (err error) {
	inFile := func(err error) error { return fmt.Errorf("%s: %w", e.origins[0].File, err) }
	if e.x, err = findArray("x", variables); err != nil {
		return inFile(err)
	}
	// Beside x, v only serves to check lp__, so its faults are no reason to refuse the entry.
	if e.v, err = findArray("v", variables); err != nil && e.x == nil {
		return inFile(err)
	}
	if e.drawn() == nil {
		var names []string
		for _, variable := range variables[:min(len(variables), 5)] {
			names = append(names, variable.Name)
		}
		return inFile(fmt.Errorf("no columns are named x[1], x[2], … or v[1], v[2], …; its variables begin with %s", phrase.AllQuoted(names)))
	}
	if err := e.drawn().checkDraws(e.origins); err != nil {
		return err
	}
	if e.x != nil && e.v != nil && e.v.checkDraws(e.origins) != nil {
		e.v = nil
	}
	if at := slices.IndexFunc(variables, func(v chains.Variable) bool { return v.Name == "lp__" }); at >= 0 {
		if logDensity := variables[at].Chains; !slices.ContainsFunc(slices.Concat(logDensity...), isNotFinite) {
			e.logDensity = logDensity
		}
	}
	return nil
}

func isNotFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// read puts the file's name before any complaint about what it holds.
func (f File) read(use func(io.Reader) error) error {
	content, err := f.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	if err := use(content); err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	return nil
}
