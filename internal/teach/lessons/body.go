package lessons

import (
	"slices"
	"strings"

	"gradlab/internal/teach/prose"
)

var blockKinds = []string{"picture", "script", "question", "experiment", "exercise"}

// readBody reads what follows the header. names are those of the course's lessons, in order.
func (r *reader) readBody(names []string) {
	r.document.Link = func(address string) (string, int, error) { return resolveLink(address, names) }
	r.document.Image, r.headings = r.image, map[string]int{}
	r.document.Define(join(r.body).text)
	l := &r.lesson
	l.Needs, l.Next = r.headerText("needs"), r.headerText("next")

	blocks := r.blocks(r.body)
	question, experiment := r.only(blocks, "question"), r.only(blocks, "experiment")
	r.taken = []string{"guess", "seed", "run", "answer", "shown", "open", "shape", "embed", "measure", "per"}
	if question >= 0 {
		r.question(blocks[question])
	}
	if experiment >= 0 {
		r.experiment(blocks[experiment]) // before the pictures, whose controls give way to its plots'
		if experiment < question {
			r.fail(blocks[experiment].line, "the experiment answers the question, so it comes after it. Move it below line %d.", blocks[question].line)
		}
	}

	turn := question
	if question < 0 {
		turn = experiment
	}
	parts := &l.Before
	for i, b := range blocks {
		if i == turn {
			parts = &l.After
		} else if i != experiment || i != question+1 { // straight after the question is where an experiment is anyway
			r.add(parts, b)
		}
	}
}

func (r *reader) headerText(name string) prose.Text {
	return r.text(passage{r.header[name].value, r.header[name].line})
}

// only returns the place of the one block of a kind, or -1.
func (r *reader) only(blocks []block, kind string) int {
	first := slices.IndexFunc(blocks, func(b block) bool { return b.kind == kind })
	for _, b := range blocks[first+1:] {
		if b.kind == kind {
			more := map[string]string{"question": "Make this one an exercise.", "experiment": "That can hold several specs."}
			r.fail(b.line, "a lesson has one %s, and this lesson's is on line %d. %s", kind, blocks[first].line, more[kind])
		}
	}
	return first
}

// add puts a block in the last part, or in a new one if that has no place for it.
func (r *reader) add(parts *[]Part, b block) {
	if len(*parts) == 0 || !(*parts)[len(*parts)-1].hasPlaceFor(b.kind) {
		*parts = append(*parts, Part{})
	}
	part := &(*parts)[len(*parts)-1]
	switch b.kind {
	case kindHeading:
		part.Heading = r.anchored(passage{"## " + b.body.text, b.line})
	case "":
		part.Text = r.anchored(b.body)
	case "picture":
		part.Picture = r.picture(b)
	case "script":
		part.Script = r.script(b)
	case "exercise":
		part.Exercises = append(part.Exercises, len(r.lesson.Exercises))
		r.lesson.Exercises = append(r.lesson.Exercises, r.exercise(b))
	case "experiment":
		part.HasExperiment = true
	case "question":
	case "hint", "answer":
		r.fail(b.line, "::: %s belongs inside an exercise or a script, before the ::: that closes it.", b.kind)
	default:
		r.fail(b.line, "there is no block %q.%s", b.kind, orList(strings.Trim(b.kind, "{.}"), blockKinds))
	}
	if b.argument != "" && slices.Contains([]string{"script", "exercise"}, b.kind) {
		r.fail(b.line, "nothing follows ::: %s on its line. Put %q on the next.", b.kind, b.argument)
	}
}

func (p Part) hasPlaceFor(kind string) bool {
	if p.Exercises != nil {
		return kind == "exercise"
	}
	ended := p.Picture.Kind != "" || p.Script.Name != ""
	return kind != kindHeading && !p.HasExperiment && (kind == "experiment" || !ended)
}
