package lessons

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/plan"
	"gradlab/internal/viz"
)

// mostSpecs is what a page has room for.
const mostSpecs = 6

func (r *reader) experiment(b block) {
	r.sections(b)
	l, set := &r.lesson, map[string]setting{}
	for _, s := range b.settings {
		set[s.name] = s
	}
	l.Sweeps, l.BeforeRankings = r.yes(set["sweep"]), set["ranking"].value != "" && !r.yes(set["ranking"])
	l.Plots = strings.Fields(strings.ReplaceAll(set["plots"].value, ",", " "))

	specs := r.onlyCode(b.body, "experiment")
	switch {
	case len(specs) == 0 || len(specs) > mostSpecs || b.argument != "":
		r.fail(b.line, "an experiment has from 1 to %d specs, each between ```json and ```.", mostSpecs)
		return
	case l.Sweeps && (len(specs) > 1 || len(l.Plots) > 0):
		r.fail(set["sweep"].line, "a sweep has one spec, and draws its own plot.")
	}
	var sketches []*plan.Plan
	for _, spec := range specs {
		l.Experiment = append(l.Experiment, spec.text)
		sketch, err := sketchOf(Lesson{Experiment: []string{spec.text}, Sweeps: l.Sweeps})
		if err != nil {
			r.fail(spec.line+lineOf(err, spec.text), "%v", err)
		}
		sketches = append(sketches, sketch)
	}
	if slices.Contains(sketches, nil) {
		return // its plots and their settings are not known
	}
	controls, per := r.plots(set["plots"], sketches), viz.CostControl()
	l.View = r.values(b, append(controls, per), "plots", "ranking", "sweep")
	l.Per = l.View.Get(per.Name)
	l.View.Del(per.Name)
	for _, c := range controls {
		r.taken = append(r.taken, c.Name)
	}
}

// sketchOf checks an experiment without computing any of it, and returns its first run.
func sketchOf(l Lesson) (*plan.Plan, error) {
	drafts, err := l.Drafts(1)
	if err != nil {
		return nil, err
	}
	sketch, _, err := drafts[0].Sketch(1)
	return sketch, err
}

// plots returns the controls of the plots, each of which some run must have.
func (r *reader) plots(s setting, sketches []*plan.Plan) (controls []viz.Control) {
	var known []string
	for _, sketch := range sketches {
		for _, plot := range viz.PlotsOf(sketch) {
			if slices.Contains(r.lesson.Plots, plot.Name) {
				controls = append(controls, plot.ControlsFor(sketch)...)
			}
			if plot.Section != "" && !slices.Contains(known, plot.Name) {
				known = append(known, plot.Name)
			}
		}
	}
	for i, name := range r.lesson.Plots {
		if !slices.Contains(known, name) {
			r.fail(s.line, "this experiment has no plot %q.%s", name, orList(name, known))
		} else if slices.Contains(r.lesson.Plots[:i], name) {
			r.fail(s.line, "the plot %s is named twice.", name)
		}
	}
	return controls
}

// A spec's mistake begins with the path of its field, such as samplers[1].delta.
var (
	fieldPath = regexp.MustCompile(`^(?:unknown field ")?([\w.[\]]*)`)
	pathStep  = regexp.MustCompile(`\w+|\[\d+\]`)
)

// lineOf finds the line of a spec, counted from 0, that an error is about.
func lineOf(err error, spec string) int {
	offset := 0
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = min(int(syntax.Offset), len(strings.TrimSpace(spec))) - 1
	} else {
		path := fieldPath.FindStringSubmatch(err.Error())[1]
		offset = offsetOf(json.NewDecoder(strings.NewReader(spec)), pathStep.FindAllString(path, -1))
	}
	return strings.Count(spec[:max(0, offset)], "\n")
}

// offsetOf follows a path into the decoder's next value, as far as the path leads.
func offsetOf(d *json.Decoder, path []string) int {
	opening, err := d.Token()
	start := int(d.InputOffset())
	if _, nested := opening.(json.Delim); err != nil || !nested || len(path) == 0 {
		return start
	}
	for i := 0; d.More(); i++ {
		var key json.Token = "[" + strconv.Itoa(i) + "]"
		if opening == json.Delim('{') {
			key, _ = d.Token() // the next value then fails too
		}
		if key == path[0] {
			return offsetOf(d, path[1:])
		} else if d.Decode(new(json.RawMessage)) != nil {
			break
		}
	}
	return start
}

// runs is equal for two lessons whose experiments give the same draws.
func (l Lesson) runs() string {
	specs, _ := l.Specs(1) // a bad one has been reported
	for i := range specs {
		specs[i].Pace = 0
	}
	text, _ := json.Marshal(specs) // they came from JSON
	return string(text)
}
