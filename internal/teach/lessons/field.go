package lessons

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/homework"
	"gradlab/internal/teach/tasks"
)

// settingsOf has the settings that only some kinds of answer take.
var settingsOf = map[homework.Kind][]string{
	homework.Choice: {},
	homework.Number: {"number", "tolerance"},
	homework.Curve:  {"dataset", "bar"},
	homework.Script: {"sampler", "dataset", "bar"},
}

// emptyScript is given where an exercise has no script of its own to start from.
const emptyScript = "def step(here, delta):\n    there = at(here.w)\n    log_ratio = 0\n    return there, log_ratio\n"

// field reads what the exercise on a line takes as its answer. See docs/homework.md.
func (r *reader) field(line int, set map[string]setting, choices []choice, start []passage) homework.Field {
	f := homework.Field{ID: set["id"].value, Kind: r.kind(line, set, choices), Points: 1, Key: &homework.Key{}}
	taken := slices.ContainsFunc(r.lesson.Fields(), func(other homework.Field) bool { return other.ID == f.ID })
	if taken || !validName.MatchString(f.ID) {
		r.fail(cmp.Or(set["id"].line, line), `an exercise that takes an answer needs an id of its own, in small letters, digits and hyphens, as in "id: ratio". Answers are filed under it.`)
	}
	if s, given := set["points"]; given {
		const mostPoints = 1000
		if f.Points = r.typedNumber(s); f.Points < 0 || f.Points > mostPoints {
			r.fail(s.line, "points takes a number from 0 to %d.", mostPoints)
		}
	}
	switch f.Kind {
	case homework.Choice:
		r.readChoices(&f, line, choices)
	case homework.Number:
		r.readNumber(&f, line, set)
	case homework.Curve:
		r.readBar(&f, line, set)
	case homework.Script:
		r.readScript(&f, line, set, start)
	}
	return f
}

// kind is empty after a mistake.
func (r *reader) kind(line int, set map[string]setting, choices []choice) homework.Kind {
	kind := homework.Kind(set["takes"].value)
	if kind == "" && choices != nil {
		kind = homework.Choice
	} else if kind == "" && set["number"].line != 0 {
		kind = homework.Number
	}
	own, known := settingsOf[kind]
	if !known {
		r.fail(cmp.Or(set["takes"].line, line), `what does this exercise take? Give it a list of choices, "number: …", "takes: curve" or "takes: script".`)
		return ""
	}
	for _, name := range []string{"number", "tolerance", "sampler", "dataset", "bar"} {
		if s, given := set[name]; given && !slices.Contains(own, name) {
			r.fail(s.line, "an exercise that takes a %s has no %s.", kind, name)
		}
	}
	if choices != nil && kind != homework.Choice {
		r.fail(choices[0].line, "an exercise that takes a %s has no choices.", kind)
	}
	return kind
}

// typedNumber is NaN after a mistake, so that no other follows from it.
func (r *reader) typedNumber(s setting) float64 {
	readings, err := homework.ReadNumber(s.value)
	switch {
	case err != nil:
		r.fail(s.line, "%s cannot be %q: %v.", s.name, s.value, err)
	case len(readings) > 1:
		r.fail(s.line, "%s can be read in two ways. Write it without a comma.", s.value)
	default:
		return readings[0]
	}
	return math.NaN()
}

func (r *reader) readChoices(f *homework.Field, line int, choices []choice) {
	for _, c := range choices {
		words := strings.Join(strings.Fields(c.text.Source), " ")
		if slices.Contains(f.Choices, words) {
			r.fail(c.line, "this choice is there already.")
		}
		if c.right && f.Key.Choice != "" {
			r.fail(c.line, "an exercise has one right choice, and one is marked already.")
		} else if c.right {
			f.Key.Choice = words
		}
		f.Choices = append(f.Choices, words)
	}
	if len(choices) < 2 || f.Key.Choice == "" {
		r.fail(line, `this exercise needs two choices or more, each on a line that begins with "- [ ]", or "- [x]" for the right one.`)
	}
}

func (r *reader) readNumber(f *homework.Field, line int, set map[string]setting) {
	number, tolerance := set["number"], set["tolerance"]
	if number.line == 0 || tolerance.line == 0 {
		r.fail(line, `this exercise needs a number and its tolerance, as in "number: 0.41" and "tolerance: 0.01". A tolerance may be 0, or a share of the number, as in 2%%.`)
		return
	}
	f.Key.Number, f.Key.Tolerance = r.typedNumber(number), r.typedNumber(tolerance)
	switch relative := strings.HasSuffix(tolerance.value, "%"); {
	case f.Key.Tolerance < 0:
		r.fail(tolerance.line, "a tolerance cannot be negative.")
	case relative && strings.HasSuffix(number.value, "%"):
		r.fail(tolerance.line, "%s could be a share of %s, or be added to it. Write the tolerance without %%: one percentage point is 0.01.", tolerance.value, number.value)
	case relative && f.Key.Number == 0:
		r.fail(tolerance.line, "a share of 0 is 0. Write the tolerance without %%.")
	case relative:
		f.Key.Tolerance *= math.Abs(f.Key.Number)
	}
}

func (r *reader) readBar(f *homework.Field, line int, set map[string]setting) {
	dataset, bar := set["dataset"], set["bar"]
	if dataset.line == 0 || bar.line == 0 {
		r.fail(line, `a score needs a data set and a bar, as in "dataset: motorcycle" and "bar: 0.5", for half of %s's score.`, challenge.Rival)
		return
	}
	if f.Dataset = dataset.value; !slices.Contains(challenge.Datasets, f.Dataset) {
		r.fail(dataset.line, "the challenge has no data set %q.%s", f.Dataset, orList(f.Dataset, challenge.Datasets))
	}
	if f.Key.Bar = r.typedNumber(bar); f.Key.Bar <= 0 {
		r.fail(bar.line, "the bar is a multiple of %s's score, so it is above 0.", challenge.Rival)
	}
}

func (r *reader) readScript(f *homework.Field, line int, set map[string]setting, start []passage) {
	if f.Start = emptyScript; len(start) == 1 {
		f.Start = r.sampler(start[0])
	} else if len(start) > 1 {
		r.fail(start[1].line-1, `an exercise has one script, which students start from. A solution follows "::: answer".`)
	}
	f.Key.Task = r.taskName(set["sampler"])
	if set["dataset"].line != 0 || set["bar"].line != 0 {
		r.readBar(f, line, set)
	}
}

// taskName is empty for a setting that is not there.
func (r *reader) taskName(s setting) string {
	if _, known := tasks.Find(s.value); !known && s.value != "" {
		r.fail(s.line, "gradlab cannot tell whether a script is %q.%s Or leave this line out, and any right sampler passes.", s.value, orList(s.value, tasks.Names()))
	}
	return s.value
}
