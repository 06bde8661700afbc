package playground

import (
	"embed"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"

	"gradlab/internal/cache"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/script/density"
	"gradlab/internal/script/packed"
	"gradlab/internal/teach/playground/quadrature"
	"gradlab/internal/viz"
)

// Target is a distribution that is given by a script's log_density(a, b).
type Target struct{ Name, Story string }

// The choices of target that are not a fixed density.
const (
	Latent = "latent-gaussian"
	Typed  = "typed"
)

// Targets lists them. The last one's script is only where the user starts.
var Targets = []Target{
	{"banana", "A curved ridge: a step that suits one part points the wrong way in another."},
	{"funnel", "A wide mouth and a narrow neck: no one δ suits both."},
	{"ring", "A thin circle: a straight step soon leaves it."},
	{"two-modes", "Two equal peaks, with a deep valley between them."},
	{Typed, "Your own density. A narrow peak that is far from all the others may be missed."},
}

//go:embed targets/*.py
var targetScripts embed.FS

// Source is the target's script.
func (t Target) Source() string {
	source, _ := targetScripts.ReadFile("targets/" + t.Name + ".py") // the tests compile each
	return string(source)
}

// TargetControl chooses a latent Gaussian model or one of the Targets.
func TargetControl() viz.Control {
	c := viz.Control{Name: "target", Label: "Target", Kind: viz.Choice, Default: Latent, Options: []string{Latent}}
	for _, t := range Targets {
		c.Options = append(c.Options, t.Name)
	}
	return c
}

// Density is the field of the Typed target's script.
var Density = ScriptField{Name: "density", Label: "Your density", Default: Target{Name: Typed}.Source()}

// ScriptField holds a script in a query, plain or packed. Where it is empty, the script is its Default.
type ScriptField struct{ Name, Label, Default string }

// Text returns the script.
func (f ScriptField) Text(query url.Values) (string, error) {
	if query.Get(f.Name) == "" {
		return f.Default, nil
	}
	return packed.Text(query.Get(f.Name))
}

// target is a compiled and surveyed density. It is shared, and never changes.
type target struct {
	*quadrature.Survey
	model *model.Model
	// work is that of one evaluation.
	work int
}

var targets = cache.New[*target](32 << 20)

func (s settings) target(yield linalg.Yield) (*target, error) {
	source := Target{Name: s.text(TargetControl())}.Source()
	if s.text(TargetControl()) == Typed {
		typed, err := Density.Text(url.Values(s))
		if err != nil {
			return nil, err
		}
		source = typed
	}
	// Callers do not share a survey that is under way, since a Yield may hold it up or abandon it.
	if held, found := targets.Find(source); found {
		return held, nil
	}
	t, err := newTarget(source, yield)
	if err == nil {
		targets.Put(source, t)
	}
	return t, err
}

func newTarget(source string, yield linalg.Yield) (*target, error) {
	const mostOperations = 6000 // which keeps the search for a density's mass to a few seconds
	plane, err := density.Target(source)
	if err != nil {
		return nil, err
	}
	if plane.Operations() > mostOperations {
		return nil, fmt.Errorf("log_density and its gradient take %s operations, and the playground allows %s; shorten its loops",
			num.Count(plane.Operations()), num.Count(mostOperations))
	}
	work := 2 * plane.Operations() // many of them are slow functions
	survey, err := quadrature.Of(plane, quadrature.Options{Hints: numbersIn(source), Evaluations: 3 * mostWork / work, Yield: yield})
	if err != nil {
		return nil, fmt.Errorf("%w. See %w", err, plane.Explain(0, 0))
	}
	return &target{survey, model.OfDensity(plane, survey.Start, survey.High.Minus(survey.Low)), work}, nil
}

var number = regexp.MustCompile(`\b\d[\d_]*\.?\d*([eE][-+]?\d+)?`)

// numbersIn finds the bounds and centres that a script is likely to have.
func numbersIn(source string) (numbers []float64) {
	for _, text := range number.FindAllString(source, -1) {
		if value, err := strconv.ParseFloat(text, 64); err == nil && !slices.Contains(numbers, value) {
			numbers = append(numbers, value)
		}
	}
	return numbers
}
