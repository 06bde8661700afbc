package cluster

import (
	"errors"

	"gradlab/internal/engine"
	"gradlab/internal/host"
	"gradlab/internal/linalg"
	"gradlab/internal/store"
	"gradlab/internal/store/format"
)

// The tags of these structs, and of package format's, are the protocol. A change to them takes a new number in the
// broker's names, unless it serves only specs that an older worker refuses. Chains and segments travel in lists of one.

// ticket names something that a peer offers: an order, if it is a server, or an outcome, if it is a worker.
type ticket struct {
	Peer string `cbor:"Peer"`
	Key  string `cbor:"Key"`
}

// heartbeat has cores if it is a worker's.
type heartbeat struct {
	Peer    string `cbor:"Peer"`
	Cores   int    `cbor:"Cores"`
	Leaving bool   `cbor:"Leaving"`
}

// progress tells a server how far a worker is with an order.
type progress struct {
	Worker string      `cbor:"Worker"`
	Key    string      `cbor:"Key"`
	Status orderStatus `cbor:"Stage"`
}

type orderStatus int

const (
	underWay orderStatus = iota
	// ready means that the outcome is on offer, under the order's key.
	ready
	abandoned
)

// recall tells a worker that the server has an order's outcome, or no use for it.
type recall struct {
	Key string `cbor:"Key"`
}

// order is a host.Order without its parts, which a worker fetches only if it lacks them.
type order struct {
	Plan       store.Manifest `cbor:"Plan"`
	Entry      int            `cbor:"Entry"`
	Chains     []format.Chain `cbor:"Chains"`
	Iterations int            `cbor:"Iterations"`
}

func orderOf(o host.Order) order {
	return order{o.Plan, o.Entry, []format.Chain{format.ChainOf(o.Chain)}, o.Iterations}
}

// outcome is what came of an order.
type outcome struct {
	Chains   []format.Chain `cbor:"Chains"`
	Segments []segment      `cbor:"Segments"`
	Failure  string         `cbor:"Failure"`
}

// segment has its draws in Single where they will be stored in float32 anyway, and otherwise in Draws.
type segment struct {
	Start   int                     `cbor:"Start"`
	F       []float64               `cbor:"F"`
	Delta   []float64               `cbor:"Delta"`
	Alpha   []float64               `cbor:"Alpha"`
	Draws   format.Matrix[float64]  `cbor:"Draws"`
	Single  *format.Matrix[float32] `cbor:"Single"`
	Columns format.Matrix[float64]  `cbor:"Columns"`
}

func converted[D, S linalg.Float](from linalg.Matrix[S]) linalg.Matrix[D] {
	to := linalg.NewMatrix[D](from.Rows, from.Cols)
	for i := range from.Rows {
		linalg.Convert(to.Row(i), from.Row(i))
	}
	return to
}

func outcomeOf(chain engine.Chain, s engine.Segment, single bool) outcome {
	sent := segment{Start: s.Start, F: s.F, Delta: s.Delta, Alpha: s.Alpha, Columns: format.Matrix[float64](s.Columns)}
	if single {
		sent.Single = new(format.Matrix[float32](converted[float32](s.Draws)))
	} else {
		sent.Draws = format.Matrix[float64](s.Draws)
	}
	return outcome{Chains: []format.Chain{format.ChainOf(chain)}, Segments: []segment{sent}}
}

func (s segment) restore() engine.Segment {
	draws := linalg.Dense(s.Draws)
	if s.Single != nil {
		draws = converted[float64](linalg.Matrix[float32](*s.Single))
	}
	return engine.Segment{Start: s.Start, F: s.F, Delta: s.Delta, Alpha: s.Alpha, Draws: draws, Columns: linalg.Dense(s.Columns)}
}

// open returns the chain and its segment, if they are those that were asked for.
func (o outcome) open(asked host.Order) (engine.Chain, engine.Segment, error) {
	if o.Failure != "" {
		return engine.Chain{}, engine.Segment{}, errors.New("a worker could not go on: " + o.Failure)
	}
	if len(o.Chains) == 1 && len(o.Segments) == 1 {
		chain, s := o.Chains[0].Restore(), o.Segments[0].restore()
		start, k := asked.Chain.Iteration, asked.Iterations
		if chain.Failure != "" { // which cuts the segment short
			k = min(k, len(s.F))
		}
		if s.Start == start && chain.Iteration == start+k && s.Draws.Rows == k && len(s.F) == k {
			return chain, s, nil
		}
	}
	return engine.Chain{}, engine.Segment{}, errors.New("a worker sent other iterations than it was asked for")
}
