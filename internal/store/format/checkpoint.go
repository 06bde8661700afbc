package format

import (
	"github.com/fxamacker/cbor/v2"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/judge"
	"gradlab/internal/record"
	"gradlab/internal/record/draws"
	"gradlab/internal/trace"
)

// Checkpoint is a run at one moment. Finals has an element for each of Record's, which is nil where there is none.
type Checkpoint struct {
	Record record.Checkpoint
	Finals []*analysis.SavedFinal
}

// checkpointVersion is the store's format that last changed checkpoints. Those of formats 1 and 2 have no Version.
const checkpointVersion = 4

// namedVectorsVersion is the format that last changed a chain's state.
const namedVectorsVersion = 3

type checkpoint[State any] struct {
	Version  int               `cbor:"Version"`
	Samplers []chainSet[State] `cbor:"Samplers"`
}

type chainSet[State any] struct {
	Chains  []chainLog[State] `cbor:"Chains"`
	Final   *final            `cbor:"Analysis"`
	GaveUp  *string           `cbor:"GaveUp"`
	Check   *scriptCheck      `cbor:"Check,omitempty"`
	Posting *posting          `cbor:"Posting,omitempty"`
}

// posting is for an outside entry.
type posting struct {
	Ending   string   `cbor:"Ending"`
	Error    string   `cbor:"Error"`
	Notes    []string `cbor:"Notes"`
	MaxDepth int      `cbor:"MaxDepth"`
	Done     int      `cbor:"Done"`
}

func postingOf(set record.SavedSet) *posting {
	p := set.Posting
	if p == nil {
		return nil
	}
	return &posting{string(p.Ending), p.Error, p.Notes, p.MaxDepth, set.Done}
}

type scriptCheck struct {
	Exact   *bool  `cbor:"Exact"`
	Message string `cbor:"Message"`
}

type chainLog[State any] struct {
	State          State       `cbor:"State"`
	Kept           index       `cbor:"Kept"`
	Thinned        index       `cbor:"Thinned"`
	Traces         index       `cbor:"Traces"`
	Columns        []column    `cbor:"Columns"`
	Thinning       int         `cbor:"Thinning"`
	Recent         [][]float64 `cbor:"Recent"`
	SnapshotStride int         `cbor:"SnapshotStride"`
	Snapshots      []int       `cbor:"Snapshots"`
}

type index struct {
	Draws      int     `cbor:"Draws"`
	PerChunk   int     `cbor:"PerChunk"`
	ChunkBytes int     `cbor:"ChunkBytes"`
	Offsets    []int64 `cbor:"Offsets"`
	// Formats 1 to 3 have neither of these.
	Salt    uint32   `cbor:"Salt"`
	Partial []uint32 `cbor:"Partial"`
}

type column struct {
	Name  string `cbor:"Name"`
	Field int    `cbor:"Field"`
}

type final struct {
	ESS       [][]float64 `cbor:"ESS"`
	Mean      []float64   `cbor:"Mean"`
	SD        []float64   `cbor:"SD"`
	Response  []float64   `cbor:"Response"`
	Rhat      []float64   `cbor:"Rhat"`
	Bulk      []float64   `cbor:"Bulk"`
	Tail      []float64   `cbor:"Tail"`
	MCSE      []float64   `cbor:"MCSE"`
	Lower     []float64   `cbor:"Lower"`
	Upper     []float64   `cbor:"Upper"`
	Draws     int         `cbor:"Draws"`
	Complete  bool        `cbor:"Complete"`
	Reason    *string     `cbor:"Reason"`
	HeldOut   *scores     `cbor:"HeldOut,omitempty"`
	Departure *departure  `cbor:"Departure,omitempty"`
}

// EncodeCheckpoint writes the current format.
func EncodeCheckpoint(c Checkpoint) ([]byte, error) {
	stored := checkpoint[Chain]{Version: checkpointVersion}
	for i, set := range c.Record {
		stored.Samplers = append(stored.Samplers, chainSet[Chain]{Each(set.Chains, logOf), finalOf(c.Finals[i]), set.GaveUp, (*scriptCheck)(set.Check), postingOf(set)})
	}
	return Encode(stored)
}

// DecodeCheckpoint reads every format.
func DecodeCheckpoint(encoded []byte) (Checkpoint, error) {
	head, err := Decode[checkpoint[cbor.RawMessage]](encoded)
	if err != nil {
		return Checkpoint{}, err
	}
	var c Checkpoint
	for _, set := range head.Samplers {
		saved := record.SavedSet{GaveUp: set.GaveUp, Check: (*trace.Check)(set.Check)}
		if p := set.Posting; p != nil {
			saved.Posting, saved.Done = &record.Posting{Ending: record.Ending(p.Ending), Error: p.Error, Notes: p.Notes, MaxDepth: p.MaxDepth}, p.Done
		}
		for _, log := range set.Chains {
			var state Chain
			if head.Version < namedVectorsVersion {
				state, log.Columns, err = upgradeChain(log.State)
			} else {
				state, err = Decode[Chain](log.State)
			}
			if err != nil {
				return Checkpoint{}, err
			}
			saved.Chains = append(saved.Chains, log.restore(state))
		}
		c.Record, c.Finals = append(c.Record, saved), append(c.Finals, set.Final.restore())
	}
	return c, nil
}

func logOf(l record.SavedLog) chainLog[Chain] {
	return chainLog[Chain]{
		State: ChainOf(l.State), Kept: index(l.Kept), Thinned: index(l.Thinned), Traces: index(l.Traces),
		Columns:  Each(l.Columns, func(c engine.Column) column { return column(c) }),
		Thinning: l.Thinning, Recent: l.Recent, SnapshotStride: l.SnapshotStride, Snapshots: l.Snapshots,
	}
}

func (l chainLog[State]) restore(state Chain) record.SavedLog {
	return record.SavedLog{
		State: state.Restore(), Kept: draws.Index(l.Kept), Thinned: draws.Index(l.Thinned), Traces: draws.Index(l.Traces),
		Columns:  Each(l.Columns, func(c column) engine.Column { return engine.Column(c) }),
		Thinning: l.Thinning, Recent: l.Recent, SnapshotStride: l.SnapshotStride, Snapshots: l.Snapshots,
	}
}

func finalOf(f *analysis.SavedFinal) *final {
	if f == nil {
		return nil
	}
	return &final{
		ESS: f.ESS, Mean: f.Mean, SD: f.SD, Response: f.Response, Rhat: f.Rhat,
		Bulk: f.Bulk, Tail: f.Tail, MCSE: f.MCSE, Lower: f.Lower, Upper: f.Upper,
		Draws: f.Draws, Complete: f.Complete, Reason: f.Reason, HeldOut: (*scores)(f.HeldOut), Departure: departureOf(f.Departure),
	}
}

func (f *final) restore() *analysis.SavedFinal {
	if f == nil {
		return nil
	}
	return &analysis.SavedFinal{
		Components: judge.Components{
			ESS: f.ESS, Mean: f.Mean, SD: f.SD, Response: f.Response, Rhat: f.Rhat,
			Bulk: f.Bulk, Tail: f.Tail, MCSE: f.MCSE, Lower: f.Lower, Upper: f.Upper,
		},
		Draws: f.Draws, Complete: f.Complete, Reason: f.Reason, HeldOut: (*forecast.Scores)(f.HeldOut), Departure: f.Departure.restore(),
	}
}
