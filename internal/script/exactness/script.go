package exactness

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"gradlab/internal/cache"
	"gradlab/internal/linalg"
	"gradlab/internal/script"
	"gradlab/internal/script/syntax"
)

// checked holds results by their source.
var checked = cache.New[*cachedResult](4 << 20)

type cachedResult struct{ Result }

func (r *cachedResult) Bytes() int {
	return len(r.Message) + 8*(len(r.Drift.Draws)+len(r.Drift.Grid)+len(r.Drift.Density))
}

// OfScript checks a sampler's source, and always finds the same for it. The error is a *syntax.Error, from compiling
// the script or from running it.
func OfScript(source string, yield linalg.Yield) (Result, error) {
	// Callers do not share one check under way, since a Yield may hold it up or abandon it.
	if held, found := checked.Find(source); found {
		return held.Result, held.Failure
	}
	d, err := script.Compile(source)
	if err != nil {
		return Result{Message: err.Error(), Failure: err}, err
	}
	r := noteTheRank(Check(d, Options{Yield: yield}), source)
	checked.Put(source, &cachedResult{r})
	return r, r.Failure
}

var (
	anyIndex   = regexp.MustCompile(`(?m)^[^#"\n]*\[`)
	fixedIndex = regexp.MustCompile(`(?m)^[^#"\n]*\[\s*-?[1-9]\d*\s*\]`)
)

// noteTheRank explains the check's model to the author of a script that may have been written for another length of w.
func noteTheRank(r Result, source string) Result {
	note := fmt.Sprintf("The check's model has %d points, so w has %d elements there. A script that picks elements by number must work for any len(gamma).", Rank, Rank)
	var failure *syntax.Error
	switch lines := strings.Split(source, "\n"); {
	case errors.As(r.Failure, &failure):
		if failure.Line >= 1 && failure.Line <= len(lines) && anyIndex.MatchString(lines[failure.Line-1]) {
			r.Failure = &syntax.Error{Pos: failure.Pos, Message: sentences(strings.TrimSuffix(failure.Message, ".")+".", note)}
			r.Message = r.Failure.Error()
		}
	case !r.Passed() && r.Cause == "" && fixedIndex.MatchString(source):
		r.Message = sentences(r.Message, note)
	}
	return r
}
