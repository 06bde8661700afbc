package challenge

import (
	"fmt"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
)

// Row is a line of a ranked board. The Rival's has no Entry.
type Row struct {
	judge.Standing
	Entry *Entry
	// Against is its score over the Rival's, with a 95% interval.
	Against judge.Score
}

// Rank judges the entries and the Rival together, by products.
func (b Board) Rank(rival Result) (rows []Row) {
	standings, entries := []judge.Standing{rival.standing(Rival)}, map[string]*Entry{}
	for _, e := range b.Entries {
		standings, entries[e.Nickname] = append(standings, e.Result.standing(e.Nickname)), &e
	}
	for _, s := range judge.Judge(standings, judge.Products).Standings() {
		rows = append(rows, Row{s, entries[s.Label], judge.Lead(s, standings[0], judge.Products)})
	}
	return rows
}

// Finding says how the row stands to the Rival.
func (r Row) Finding() string {
	switch {
	case r.Entry == nil:
		return "the one to beat"
	case !r.Reliable:
		return "has " + string(r.Doubt)
	case r.Against.Low > 1:
		return "beats " + Rival
	case r.Against.High < 1:
		return "behind " + Rival
	}
	return "too close to call"
}

// Why gives a script's fault in a sentence or more, or is empty.
func (r Result) Why() string {
	if r.Fault == "" {
		return ""
	}
	why := strings.ToUpper(r.Fault[:1]) + r.Fault[1:]
	if strings.HasSuffix(why, "?") {
		return why
	}
	return strings.TrimSuffix(why, ".") + "."
}

// Against is its score over the Rival's, with a 95% interval.
func (r Result) Against(rival Result) judge.Score {
	return judge.Lead(r.standing(""), rival.standing(Rival), judge.Products)
}

// Report tells a sampler's maker how it did, and what to change.
func Report(made Sampler, result, rival Result) string {
	own := result.standing("")
	if result.Fault != "" {
		return fmt.Sprintf("Your sampler has %s, so it gets no place. %s", own.Doubt, result.Why())
	}
	against := result.Against(rival)
	ratio := fmt.Sprintf("Its score is %s times %s's (95%% interval: %s to %s).", num.Rounded(against.Value), Rival,
		num.Rounded(against.Low), num.Rounded(against.High))
	var finding string
	switch {
	case !own.Reliable:
		finding = fmt.Sprintf("Your sampler has %s, so it gets no place.", own.Doubt)
	case against.Low > 1:
		finding = fmt.Sprintf("Your sampler beats %s. %s", Rival, ratio)
	case against.High < 1:
		finding = fmt.Sprintf("Your sampler is behind %s. %s", Rival, ratio)
	default:
		finding = fmt.Sprintf("Your sampler and %s are too close to call. %s", Rival, ratio)
	}
	finding += " It accepts " + num.Percent(own.Acceptance)
	switch {
	case made.Source != "": // the best rate depends on its kind
		return fmt.Sprintf("%s, and takes %s products a step. The check found no fault in it.", finding, num.Rounded(result.productsEach()))
	case result.Acceptance < 0.4:
		return finding + ", so some of its steps are too long."
	case result.Acceptance > 0.75:
		return finding + ", so its steps could be longer."
	case !own.Reliable || against.High < 1:
		return finding + ", which is about right. Look for a stretch of the curve that is too low."
	}
	return finding + "."
}

func (r Result) productsEach() num.Float {
	return num.Float(1000 * floats.Sum(r.Products) / float64(len(r.Products)*(BurnIn+Draws)))
}

// Cells has the rows as a table for a spreadsheet, with its heading first.
func Cells(rows []Row) [][]string {
	cells := [][]string{{"place", "nickname", "ess_per_1000_products", "low", "high", "times_mgrad", "times_mgrad_low", "times_mgrad_high", "finding", "acceptance", "attempts", "points", "source", "fault"}}
	for _, r := range rows {
		place, attempts, entry, against := "", "", Entry{}, judge.UndefinedScore()
		if r.Place != nil {
			place = strconv.Itoa(*r.Place)
		}
		if r.Entry != nil {
			attempts, entry = strconv.Itoa(r.Entry.Attempts), *r.Entry
		}
		if r.Entry != nil && r.Reliable {
			against = r.Against
		}
		cells = append(cells, []string{
			place, r.Label, cell(r.Score.Value), cell(r.Score.Low), cell(r.Score.High), cell(against.Value), cell(against.Low), cell(against.High),
			r.Finding(), cell(r.Acceptance), attempts, plan.PointsOf(entry.Points).String(), entry.Source, entry.Result.Why(),
		})
	}
	return cells
}

func cell(n num.Float) string {
	if !n.Defined() {
		return ""
	}
	return strconv.FormatFloat(float64(n), 'g', 4, 64)
}
