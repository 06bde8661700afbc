package playground

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"strings"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/num"
	"gradlab/internal/script"
	"gradlab/internal/viz"
)

func (g *Ground) sampler(side string) (sampler.Definition, error) {
	if g.Fault != nil {
		return sampler.Definition{}, g.Fault
	}
	if d, ours := sampler.Find(g.settings.text(SideControls(side)[0])); ours {
		if g.target != nil && d.Refuse != nil && d.Refuse(g.model) != "" {
			return d, fmt.Errorf("%s cannot run on this target. It builds its proposal from the curvature of f, which must never bend upwards, "+
				"and a density of any shape gives no such promise. Try mgrad or split-hmc", d.Name)
		}
		return d, nil
	}
	source, err := Script(side).Text(url.Values(g.settings))
	if err != nil {
		return sampler.Definition{}, err
	}
	return script.Compile(source)
}

func (g *Ground) player(side string) (player, error) {
	const deepestTree = 7.0 // which bounds a replay's work at a tiny δ
	d, err := g.sampler(side)
	if err != nil {
		return player{}, err
	}
	p := player{
		model: g.model, sampler: d, seed: int64(g.settings.number(Seed)), budget: mostWork, yield: g.yield,
		options: sampler.Options{Lambda: g.model.Lambda, Values: map[string]any{
			sampler.Exponent.Name: g.settings.number(Exponent), sampler.MaxDepth.Name: deepestTree,
		}}.On(g.model),
	}
	if g.target != nil {
		p.start, p.densityWork = &g.target.Start, g.target.work
	}
	slider := g.settings.delta(side)
	power := g.settings.number(slider)
	if url.Values(g.settings).Get(slider.Name) == AskToTune {
		power = p.tuned(slider, power)
	}
	p.delta = min(math.Pow(10, power), d.LargestDelta(g.model))
	return p, nil
}

// Scene is one side's latest step. The error says why that side cannot run.
func (g *Ground) Scene(side string) (viz.Scene, error) {
	p, err := g.player(side)
	if err != nil {
		return viz.Scene{}, err
	}
	return g.sceneOf(p), nil
}

func (g *Ground) sceneOf(p player) viz.Scene {
	scene := p.play(int(g.settings.number(Step)))
	scene.Truth, scene.Data = g.truth, g.data()
	return scene
}

// Picture is one side, drawn.
type Picture struct {
	viz.Figure
	// Delta is the δ that it ran at, or 0 if it has none. LargestDelta is infinite if it has no cap.
	Delta, LargestDelta float64
	// Failure says why its sampler could not run, or why a step failed. The figure says so too.
	Failure error
}

// Picture draws one side's latest step.
func (g *Ground) Picture(side string) Picture {
	p, err := g.player(side)
	if err != nil {
		reason := err.Error()
		if !strings.HasSuffix(reason, "?") {
			reason = strings.TrimSuffix(reason, ".") + "."
		}
		if g.Fault != nil {
			return Picture{Figure: viz.Figure{Empty: "The density has a fault: " + reason, Alt: reason}}
		}
		return Picture{Figure: viz.Figure{Empty: reason, Alt: reason}, Failure: err}
	}
	scene, window := g.sceneOf(p), g.window()
	picture := Picture{Figure: scene.Figure(window), LargestDelta: p.sampler.LargestDelta(g.model), Failure: scene.Failure}
	if p.sampler.HasDelta() {
		picture.Delta = p.delta
	}
	if picture.Delta >= picture.LargestDelta {
		picture.Note += " Its δ goes no higher than " + num.FormatDigits(num.Float(p.delta), 2) + " here."
	}
	if g.target != nil {
		picture.Note = strings.Join(append([]string{picture.Note}, g.target.caveats(window)...), " ")
	}
	return picture
}

// Figure is the Picture's.
func (g *Ground) Figure(side string) viz.Figure { return g.Picture(side).Figure }

// Tuned returns the power of ten of the δ at which a side's sampler accepts about as often as its target, as near as its slider goes.
func (g *Ground) Tuned(side string) float64 {
	slider := g.settings.delta(side)
	p, err := g.player(side)
	if err != nil {
		return g.settings.number(slider)
	}
	return p.tuned(slider, g.settings.number(slider))
}

// tuned bisects. A sampler without a target gets its own fixed δ, if it has one, and otherwise keeps the power that it has.
func (p player) tuned(slider viz.Control, power float64) float64 {
	const halvings, steps = 9, 400
	if p.sampler.Target == 0 {
		return math.Log10(cmp.Or(p.sampler.FixedDelta, math.Pow(10, power)))
	}
	high := min(slider.Max, math.Log10(p.sampler.LargestDelta(p.model)))
	low, work := min(slider.Min, high), 0
	p.budget /= 2 * halvings
	for halving := 0; halving < halvings && work < mostWork/2; halving++ {
		middle := (low + high) / 2
		p.delta = math.Pow(10, middle)
		chain := p.begin()
		if scene := chain.run(steps); scene.Failure == nil && scene.MeanAlpha > p.sampler.Target {
			low = middle
		} else {
			high = middle
		}
		work += chain.work
	}
	return math.Round(50*(low+high)) / 100
}
