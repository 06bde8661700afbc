package viz

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// Chains is one variable's draws from a file, in chains of equal length.
type Chains struct {
	Name  string
	Draws [][]float64
	// Apart is the number, from 1, of a chain that must be among those drawn, or 0.
	Apart int
	// Numbers has each chain's, if those are not 1, 2, 3 and so on.
	Numbers []int
	Yield   turn.Yield
}

// ChainPlot is a plot of Chains, which needs no run.
type ChainPlot struct {
	Name, Title, Help string
	Build             func(Chains) Figure
}

// ChainPlots lists them.
var ChainPlots = []ChainPlot{
	{
		Name: "trace", Title: "Trace", Build: Chains.trace,
		Help: "Each chain's draws in order, in a colour of its own. Chains that mix well cover one level band together. " +
			"A drift, a flat stretch or a chain at a level of its own is a fault.",
	},
	{
		Name: "acf", Title: "Autocorrelation", Build: Chains.autocorrelations,
		Help: "How much a draw resembles the one a given number of draws before, in each chain. The sooner a curve reaches " +
			"zero, the more each draw adds. It cannot show that chains disagree.",
	},
	{
		Name: "ranks", Title: "Ranks", Build: Chains.ranks,
		Help: "All the draws are ranked together, and each histogram counts one chain's ranks. If the chains agree, all are " +
			"about level with the thin line. A single chain is cut into four quarters.",
	},
}

// Bytes is the most memory that any of the plots takes.
func (c Chains) Bytes() int {
	const perPoint = 160 // of an FFT, with its padding
	return 8*len(c.Draws)*len(c.Draws[0]) + perPoint*min(len(c.Draws[0]), longestSeries)
}

// chainColours orders the palette so that neighbours differ most. No more chains than these are drawn.
var chainColours = []int{0, 3, 2, 6, 4, 1, 5, 7}

func styleOfChain(chain int) Style {
	return Style{Colour: palette[chainColours[chain]], Dash: patterns[chain], Width: 2}
}

// style is that of the chain in some place among those drawn. Where chains come and go, it follows their numbers.
func (c Chains) style(place, number int) Style {
	if c.Numbers != nil {
		place = (number - 1) % len(chainColours)
	}
	return styleOfChain(place)
}

// shown returns the chains that are drawn and their numbers, with a note if those are not all.
func (c Chains) shown() (chains [][]float64, numbers []int, note string) {
	all := c.Numbers
	if all == nil {
		all = linalg.Indices(len(c.Draws) + 1)[1:]
	}
	places, note := placesShown(all, c.Apart)
	for _, place := range places {
		chains, numbers = append(chains, c.Draws[place]), append(numbers, all[place])
	}
	return chains, numbers, note
}

// placesShown takes the chains' numbers, and that of one that must be drawn, or 0.
func placesShown(numbers []int, apart int) (places []int, note string) {
	count := min(len(numbers), len(chainColours))
	places = linalg.Indices(count)
	if place := slices.Index(numbers, apart); place >= count {
		places[count-1] = place
		note = fmt.Sprintf("The first %d of %s chains, and chain %d. ", count-1, num.Count(len(numbers)), apart)
	} else if count < len(numbers) {
		note = fmt.Sprintf("The first %d of %s chains. ", count, num.Count(len(numbers)))
	}
	return places, note
}

func (c Chains) shortName() string { return fmt.Sprintf("%.40s", c.Name) }

func (c Chains) trace() Figure {
	chains, numbers, note := c.shown()
	length := len(chains[0])
	w := window{0, length, 1 << bits.Len(uint((length-1)/(2*columnsPerTrace)))} // this plot is twice as wide as a run's
	reach := spanOf(chains...)
	f := Figure{X: w.axis(), Y: reach.axis(c.shortName(), 0.04), Note: note}
	if reach.low > reach.high || math.IsInf(f.Y.Max-f.Y.Min, 0) {
		return empty("The draws are missing, infinite or too large to draw.")
	}
	f.X.Title = "draw"
	f.Alt = fmt.Sprintf("%s against the draw, for each chain. It ranges from %s to %s.", c.shortName(), number(reach.low), number(reach.high))
	for i, chain := range chains {
		c.Yield.Now()
		e := &envelope{window: w}
		for t, v := range chain {
			if math.IsInf(v, 0) {
				v = math.NaN()
			}
			e.add(t, v)
		}
		mark := e.mark()
		mark.Style, mark.Label = styleOfChain(i).Solid(1.2, 0.85), fmt.Sprint("chain ", numbers[i]) // a pattern would read as noise
		if mark.Kind == Band {
			mark.Alpha = 1 / math.Sqrt(float64(len(chains))+0.5)
		}
		f.add(mark)
	}
	return f
}

func (c Chains) autocorrelations() Figure {
	chains, numbers, note := c.shown()
	if len(chains[0]) > longestSeries {
		note += "From each chain's last million draws. "
	}
	curves, memory, undrawn := make([][]float64, len(chains)), 0, []string(nil)
	for i, chain := range chains {
		c.Yield.Now()
		chain = chain[max(0, len(chain)-longestSeries):]
		if moves, finite := diag.Moves(chain); moves == 0 || !finite || len(chain) < diag.MinDraws {
			undrawn = append(undrawn, fmt.Sprint(numbers[i]))
			continue
		}
		curves[i] = diag.Autocorrelation(chain)
		memory = max(memory, forgottenAt(curves[i]))
	}
	if len(undrawn) == len(chains) {
		return empty("No autocorrelation: " + diag.Check([][]float64{chains[0][max(0, len(chains[0])-longestSeries):]}) + ".")
	} else if undrawn != nil {
		note += "There is none for chain " + phrase.And(undrawn) + "."
	}

	longest := min(max(20, memory*3/2), min(len(chains[0]), longestSeries)-1)
	f := Figure{X: Axis{Title: "lag", Max: float64(longest), Whole: true}, Y: Axis{Title: "autocorrelation", Min: -0.2, Max: 1.02}, Note: note}
	f.Alt = fmt.Sprintf("In every chain that is drawn, the autocorrelation of %s has fallen below %g by lag %d.", c.shortName(), forgotten, memory)
	f.add(level(f.X, 0, Guide))
	for i, rho := range curves {
		if rho == nil {
			continue
		}
		line := lagLine(rho, longest, c.style(i, numbers[i]), fmt.Sprint("chain ", numbers[i]))
		f.Y.Min = min(f.Y.Min, spanOf(line.Y).low-0.02) // Hamiltonian samplers overshoot
		f.add(line)
	}
	return f
}
