package demos

import (
	"net/url"

	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

const targetHelp = "The shading is the posterior, and its contours hold 25%, 50%, 80%, 95% and 99% of it. The large dot is x. A red cross marks where a path went wrong, " +
	"in a divergence. On the edges are histograms of the draws, under the exact densities."

// onTarget is a scene on one of the playground's densities. Its axes take the course's names, since a and b mean other things there.
func onTarget(name, across string, steps, mostSteps float64, target url.Values, sides ...side) Demo {
	d := sceneUpTo(counter(name+"_step", "Iteration", steps, 1, mostSteps), name, sides, target)
	for i := range d.Panels {
		d.Panels[i].Help = targetHelp
	}
	show := d.show
	d.show = func(s settings) Picture {
		p := show(s)
		for i := range p.Figures {
			p.Figures[i].X.Title, p.Figures[i].Y.Title = across, "x₂"
		}
		return p
	}
	return d
}

// The lesson's targets, as parts of the playground's query. UnfoldedFunnel is the funnel with a divided by its sd.
var (
	Funnel         = url.Values{"target": {"funnel"}}
	TwoPeaks       = url.Values{"target": {"two-modes"}}
	UnfoldedFunnel = url.Values{"target": {playground.Typed}, playground.Density.Name: {"def log_density(a, b):\n    return -(a**2) / 2 - (b / 3) ** 2 / 2\n"}}
)

// The powers of ten of the lesson's δ.
const (
	LongLeap  = -0.3
	ShortLeap = -1.0
	LongJump  = 1.3
)

func leapSlider(name string) viz.Control { return slider(name, "δ of nuts", LongLeap, -1.5, 0.2) }

// FunnelSteps has too few steps to tell where a long chain goes.
var FunnelSteps = onTarget("mouth", "x₁", 12, 40, Funnel, side{"rwm", slider("log_walk", "δ of rwm", 0, -2, 1.5)}, side{"nuts", leapSlider("log_mouth")})

// FunnelNeck is a long chain, with its divergences.
var FunnelNeck = onTarget("neck", "x₁", 3000, 5000, Funnel, side{"nuts", leapSlider("log_neck")})

// Unfolded is the same after reparameterisation.
var Unfolded = onTarget("unfolded", "x₁ over its standard deviation", 3000, 5000, UnfoldedFunnel, side{"nuts", leapSlider("log_unfolded")})

// Islands has a good sampler and a crude one on two modes.
var Islands = onTarget("islands", "x₁", 3000, 5000, TwoPeaks, side{"nuts", leapSlider("log_island")}, side{"rwm", slider("log_jump", "δ of rwm", LongJump, -1, 2)})
