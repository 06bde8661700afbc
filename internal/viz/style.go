package viz

import (
	"fmt"
	"hash/crc32"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/script"
)

// Colour has a value for the light theme and one for the dark.
type Colour [2]string

// Style is how a mark is drawn. Width is a line's, or a point's radius; a zero Alpha means opaque.
type Style struct {
	Colour Colour    `json:"colour"`
	Dash   []float64 `json:"dash,omitempty"`
	Width  float64   `json:"width,omitempty"`
	Alpha  float64   `json:"alpha,omitempty"`
	Hollow bool      `json:"hollow,omitempty"`
}

// The colours and styles of what is not a sampler.
var (
	Ink    = Colour{"#1b2330", "#e9edf3"}
	Muted  = Colour{"#657080", "#98a3b3"}
	Accent = Colour{"#a0148c", "#ff8ae8"}
	// onHeat is for marks over a heat map, which is the same in both themes.
	onHeat = Colour{"#1b2330", "#1b2330"}

	Shade      = Style{Colour: Muted, Alpha: 0.13}
	TruthStyle = Style{Colour: Muted, Width: 9, Alpha: 0.38}
	Guide      = Style{Colour: Muted, Width: 1, Alpha: 0.8}
)

// The first seven follow Okabe and Ito's palette for colour-blind eyes.
var (
	blue      = Colour{"#0059b3", "#4da3ff"}
	sky       = Colour{"#1b9fd4", "#a5e3fb"}
	green     = Colour{"#008560", "#2fd0a0"}
	amber     = Colour{"#d48a00", "#ffc84d"}
	vermilion = Colour{"#c73e08", "#ff7f4d"}
	violet    = Colour{"#6646b8", "#b39dff"}
	pink      = Colour{"#c4549a", "#f59bd0"}
	brown     = Colour{"#85552a", "#d2a679"}
	olive     = Colour{"#758000", "#c9d64a"}
	slate     = Colour{"#435a66", "#b0c4ce"}

	palette = []Colour{blue, sky, green, amber, vermilion, violet, pink, brown, olive, slate}
)

// Patterns tell samplers apart in greyscale. Their number is prime, so repeats of a sampler go through all of them.
var patterns = [][]float64{
	nil, {9, 4}, {2, 3}, {10, 3, 2, 3}, {5, 3}, {16, 4}, {9, 3, 2, 3, 2, 3}, {2, 6}, {6, 3, 6, 8}, {14, 3, 5, 3}, {2, 2, 2, 7},
}

// look is a sampler's colour, and its place in patterns.
type look struct {
	colour  Colour
	pattern int
}

var looks = map[string]look{
	"mgrad":         {blue, 0},
	"agrad-u":       {sky, 1},
	"agrad-z":       {green, 2},
	"pcn":           {amber, 3},
	"pcnl":          {vermilion, 4},
	"pmala":         {violet, 5},
	"ellipt":        {pink, 6},
	"mmala":         {brown, 7},
	"rmhmc":         {olive, 8},
	"mala":          {slate, 9},
	"amala":         {blue, 10},
	"cnl":           {sky, 0},
	"precond":       {green, 1},
	"mgrad2":        {amber, 2},
	"agrad-u2":      {vermilion, 3},
	"agrad-z-joint": {violet, 4},
	"agrad-z-gibbs": {pink, 5},
	"pcnl-gibbs":    {brown, 6},
	"ellipt-gibbs":  {olive, 7},

	// These are not from the paper. They race its best, so they share none of its colours, and have patterns that their
	// usual rivals lack.
	"curve":      {Colour{"#8a7a00", "#efe24f"}, 8},
	"split-hmc":  {Colour{"#00776f", "#2ee6cf"}, 9},
	"nuts":       {Colour{"#262626", "#f4f4f4"}, 1},
	"site-joint": {Colour{"#b0103c", "#ff5f6d"}, 3},
	"rwm":        {Colour{"#7a3fd1", "#c7a6ff"}, 10},
	script.Name:  scriptLook,

	engine.OutsideName: outsideLook,
}

// lookOf gives a sampler that is not listed a look that depends on its name alone. That is never mgrad's colour or
// its solid line, since most races have mgrad.
func lookOf(name string) look {
	if listed, found := looks[name]; found {
		return listed
	}
	hash := int(crc32.ChecksumIEEE([]byte(name)) >> 1)
	colours, dashed := palette[1:], len(patterns)-1
	return look{colours[hash%len(colours)], 1 + hash%dashed}
}

// These are the looks of a race's first script and first outside entry. No sampler of ours has their colours.
var (
	scriptLook  = look{Colour{"#3f8f00", "#9be564"}, 5}
	outsideLook = look{Colour{"#73108f", "#e39bff"}, 8}
)

func (l look) style() Style { return Style{Colour: l.colour, Dash: patterns[l.pattern], Width: 2} }

// repeated is the look of a later entry of the same sampler.
func (l look) repeated(times int) look { return look{l.colour, (l.pattern + 4*times) % len(patterns)} }

// SamplerStyle is a sampler's colour and pattern. Its second entry in a run, repeat 1, takes another pattern.
func SamplerStyle(name string, repeat int) Style { return lookOf(name).repeated(repeat).style() }

// Styles gives each entry of a spec its style, by label.
func Styles(spec plan.Spec) map[string]Style {
	var names []string
	for _, s := range spec.Samplers {
		names = append(names, s.Name)
	}
	styles := map[string]Style{}
	for i, l := range looksOf(names) {
		styles[spec.Samplers[i].Label] = l.style()
	}
	return styles
}

// ScriptStyles takes the samplers of a race's entries, and gives the styles of the scripts and outside entries among them, in their order.
func ScriptStyles(names []string) (styles []Style) {
	for i, l := range looksOf(names) {
		if isUsers(names[i]) {
			styles = append(styles, l.style())
		}
	}
	return styles
}

// isUsers holds for scripts and outside entries, which share a name and nothing else.
func isUsers(name string) bool { return name == script.Name || name == engine.OutsideName }

// looksOf takes the samplers of a race's entries. The user's own choose last, and each takes the look that is least like the others.
func looksOf(names []string) []look {
	chosen, seen := make([]look, len(names)), map[string]int{}
	var taken []look
	for i, name := range names {
		if !isUsers(name) {
			chosen[i] = lookOf(name).repeated(seen[name])
			taken = append(taken, chosen[i])
			seen[name]++
		}
	}
	for i, name := range names {
		if isUsers(name) {
			chosen[i] = unlike(taken, looks[name])
			taken = append(taken, chosen[i])
		}
	}
	return chosen
}

// unlike returns a look that is not taken, and the preferred one if it can. It shares its colour with as few as it can, and then its pattern.
func unlike(taken []look, preferred look) look {
	likeness := func(l look) (total int) {
		const ofPattern, ofColour, ofBoth = 1, 100, 10_000
		for _, other := range taken {
			switch {
			case other == l:
				total += ofBoth
			case other.colour == l.colour:
				total += ofColour
			case other.colour == outsideLook.colour && l.colour == violet: // two purples
				total += ofColour / 2
			case other.pattern == l.pattern:
				total += ofPattern
			}
		}
		return total
	}
	var candidates []look
	for _, colour := range []Colour{preferred.colour, scriptLook.colour, violet, amber, sky, brown, slate, pink, vermilion, blue, green, olive} {
		for times := range patterns {
			candidates = append(candidates, look{colour, preferred.pattern}.repeated(times))
		}
	}
	return slices.MinFunc(candidates, func(a, b look) int { return likeness(a) - likeness(b) })
}

// chainStyle tells one of a sampler's chains from the others, in greyscale too: the first is furthest from the
// paper's colour, and the last is nearest.
func chainStyle(c Colour, chain, chains int) Style {
	if chains == 1 {
		return Style{Colour: c, Width: 1.1}
	}
	tint := (0.2 + 0.1*float64(chains)) * (1 - 2*float64(chain)/float64(chains-1))
	tinted := Colour{blend(c[0], 0, tint), blend(c[1], 255, tint)}
	if tint < 0 {
		tinted = Colour{blend(c[0], 255, -tint), blend(c[1], 0, -0.6*tint)} // a dark line is soon lost on dark paper
	}
	return Style{Colour: tinted, Width: 1.1, Alpha: 0.72}
}

// blend mixes a share of one grey, from 0 to 255, into a colour.
func blend(hex string, grey, share float64) string {
	var r, g, b uint8
	_, _ = fmt.Sscanf(hex, "#%02x%02x%02x", &r, &g, &b) // the palette is well formed
	mix := func(channel uint8) uint8 { return uint8(float64(channel) + share*(grey-float64(channel))) }
	return fmt.Sprintf("#%02x%02x%02x", mix(r), mix(g), mix(b))
}

// Solid is the same colour without a pattern.
func (s Style) Solid(width, alpha float64) Style {
	return Style{Colour: s.Colour, Width: width, Alpha: alpha}
}

var (
	warmRamp      = []string{"#fffbe6", "#fee391", "#fe9929", "#d9480f", "#7f2704"}
	divergingRamp = []string{"#5b9bd5", "#b9d6ee", "#f7f7f4", "#fbcf9d", "#ee8b35"}
)
