package format

import (
	"cmp"
	"io"
	"maps"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// A data set is stored under the hash of its bytes, and runs are compared by that hash. So a new field must be
// omitempty, which leaves the bytes of older data sets as they were.

type info struct {
	Name            string             `cbor:"Name"`
	Group           string             `cbor:"Group"`
	Description     string             `cbor:"Description"`
	Credit          string             `cbor:"Credit"`
	Inputs          int                `cbor:"Inputs"`
	FileName        string             `cbor:"FileName"`
	Needs           string             `cbor:"Needs"`
	Likelihood      string             `cbor:"Likelihood"`
	Kernel          string             `cbor:"Kernel"`
	Lengthscale     float64            `cbor:"Lengthscale"`
	Variance        float64            `cbor:"Variance"`
	Jitter          float64            `cbor:"Jitter"`
	Noise           float64            `cbor:"Noise"`
	OtherParameters map[string]float64 `cbor:"Parameters,omitempty"`
	PriorMean       float64            `cbor:"PriorMean"`
	Unit            float64            `cbor:"Unit"`
	InputUnit       float64            `cbor:"InputUnit"`
	Offset          float64            `cbor:"Offset"`
	BurnIn          int                `cbor:"BurnIn"`
	LongBurnIn      map[string]int     `cbor:"LongBurnIn"`
	Standardise     bool               `cbor:"Standardise"`
	Grid            int                `cbor:"Grid"`
	ImageSide       int                `cbor:"ImageSide"`

	Lengthscales []float64 `cbor:"Lengthscales,omitempty"`
	Further      []term    `cbor:"Further,omitempty"`
	Period       float64   `cbor:"Period,omitempty"`
	Along        int       `cbor:"Along,omitempty"`
	Source       string    `cbor:"Source,omitempty"`
	// Asked is there for a model that was chosen on evidence.
	Asked *constraints `cbor:"Asked,omitempty"`
}

type dataset struct {
	info
	InputNames    []string  `cbor:"InputNames"`
	ResponseName  string    `cbor:"ResponseName"`
	DatedResponse bool      `cbor:"DatedResponse,omitempty"`
	Raw           dense     `cbor:"Raw"`
	Scaled        dense     `cbor:"Scaled"`
	Y             []float64 `cbor:"Y"`
	Exposure      []float64 `cbor:"Exposure"`
	Classes       []string  `cbor:"Classes"`
	Truth         []float64 `cbor:"Truth"`
	Sources       []source  `cbor:"Sources"`
	Rows          []int     `cbor:"Rows"`
	Unobserved    newRows   `cbor:"Unobserved"`
	Notes         []string  `cbor:"Notes"`
	ReadWith      reading   `cbor:"ReadWith"`
	Flags         string    `cbor:"Flags"`
	SettingsOf    string    `cbor:"SettingsOf"`
	Centre        []float64 `cbor:"Centre"`
	Spread        []float64 `cbor:"Spread"`

	ExposureName string               `cbor:"ExposureName,omitempty"`
	Reasons      []string             `cbor:"Reasons,omitempty"`
	Holdout      *holdout             `cbor:"Holdout,omitempty"`
	Window       *[2][2]float64       `cbor:"Window,omitempty"`
	Check        *check               `cbor:"Check,omitempty"`
	Labels       []label              `cbor:"Labels,omitempty"`
	Columns      map[string][]float64 `cbor:"Columns,omitempty"`
	// Table's tag is the longest of the matrices', so it is sorted last.
	Table *dense `cbor:"OwnCovariance,omitempty"`
}

type source struct {
	Name           string        `cbor:"Name"`
	Kind           string        `cbor:"Kind"`
	Levels         []string      `cbor:"Levels"`
	HundredPercent float64       `cbor:"HundredPercent,omitempty"`
	Role           datasets.Role `cbor:"Role,omitempty"`
	West           float64       `cbor:"West,omitempty"`
}

type newRows struct {
	Rows     []int                `cbor:"Rows"`
	Raw      dense                `cbor:"Raw"`
	Y        []float64            `cbor:"Y,omitempty"`
	Exposure []float64            `cbor:"Exposure,omitempty"`
	Columns  map[string][]float64 `cbor:"Columns,omitempty"`
}

type reading struct {
	Header  string   `cbor:"Header"`
	Decimal string   `cbor:"Decimal"`
	Dates   string   `cbor:"Dates"`
	Text    []string `cbor:"Text"`
	Sheet   string   `cbor:"Sheet,omitempty"`
}

// noise is the one parameter that has a field of its own.
const noise = "noise"

func infoOf(i datasets.Info) info {
	others := maps.Clone(i.Parameters)
	delete(others, noise)
	first, further := splitTerms(i.Terms)
	season := i.Terms.Season()
	return info{
		Name: i.Name, Group: i.Group, Description: i.Description, Credit: i.Credit, Inputs: i.Inputs, FileName: i.FileName, Needs: i.Needs,
		Likelihood: i.Likelihood, Kernel: i.Terms.Sum(), Lengthscale: first.Lengthscale, Variance: first.Variance, Jitter: i.Jitter,
		Noise: i.Parameters[noise], OtherParameters: others, PriorMean: i.PriorMean, Unit: i.Unit, InputUnit: i.InputUnit, Offset: i.Offset,
		BurnIn: i.BurnIn, LongBurnIn: i.LongBurnIn, Standardise: i.Standardise, Grid: i.Grid, ImageSide: i.ImageSide,
		Lengthscales: first.Lengthscales, Further: further, Period: season.Period, Along: season.Along, Source: i.Source, Asked: constraintsOf(i),
	}
}

// terms gives the stored numbers their kernels, and the periodic term its period.
func (i info) terms() (model.Terms, error) {
	if i.Kernel == "" {
		return nil, nil
	}
	terms := joinTerms(term{i.Lengthscale, i.Variance, i.Lengthscales}, i.Further)
	kernels, err := model.KernelsOf(i.Kernel)
	if err != nil || len(kernels) != len(terms) {
		return nil, cmp.Or(err, errMalformed)
	}
	for place, kernel := range kernels {
		terms[place].Kernel = kernel
		if kernel.Is(model.Periodic) {
			terms[place].Period, terms[place].Along = i.Period, i.Along
		}
	}
	return terms, nil
}

func (i info) restore() (datasets.Info, error) {
	parameters := maps.Clone(i.OtherParameters)
	if i.Noise != 0 {
		parameters = map[string]float64{noise: i.Noise}
		maps.Copy(parameters, i.OtherParameters)
	}
	terms, err := i.terms()
	return datasets.Info{
		Name: i.Name, Group: i.Group, Description: i.Description, Credit: i.Credit, Inputs: i.Inputs, FileName: i.FileName, Needs: i.Needs,
		Layout: datasets.Layout{Standardise: i.Standardise, Grid: i.Grid, ImageSide: i.ImageSide},
		Model: datasets.Model{
			Likelihood: i.Likelihood, Source: i.Source, Parameters: parameters, Terms: terms, Jitter: i.Jitter, PriorMean: i.PriorMean,
			Offset: i.Offset, Unit: i.Unit, InputUnit: i.InputUnit,
		},
		RunDefaults: datasets.RunDefaults{BurnIn: i.BurnIn, LongBurnIn: i.LongBurnIn},
		Chosen:      i.Asked != nil, Asked: i.Asked.restore(),
	}, err
}

// EncodeInfo writes a data set without its rows.
func EncodeInfo(i datasets.Info) ([]byte, error) { return Encode(infoOf(i)) }

// DecodeInfo is the inverse of EncodeInfo.
func DecodeInfo(encoded []byte) (datasets.Info, error) {
	i, err := Decode[info](encoded)
	if err != nil {
		return datasets.Info{}, err
	}
	return i.restore()
}

// WriteDataset writes a data set, without copying its inputs.
func WriteDataset(w io.Writer, d *datasets.Dataset) error {
	outline := dataset{
		info: infoOf(d.Info), ReadWith: reading(d.ReadWith), Sources: Each(d.Sources, func(s datasets.Source) source { return source(s) }),
		Unobserved: newRows{Rows: d.Unobserved.Rows, Y: d.Unobserved.Y, Exposure: d.Unobserved.Exposure, Columns: d.Unobserved.Columns},
		InputNames: d.InputNames, ResponseName: d.ResponseName, DatedResponse: d.DatedResponse, Y: d.Y, Exposure: d.Exposure, Classes: d.Classes, Truth: d.Truth,
		Rows: d.Rows, Notes: d.Notes, Flags: d.Flags, SettingsOf: d.SettingsOf, Centre: d.Centre, Spread: d.Spread,
		ExposureName: d.ExposureName, Reasons: d.Reasons, Holdout: holdoutOf(d.Holdout), Window: (*[2][2]float64)(d.Window),
		Columns: d.Columns, Check: checkOf(d.Check), Labels: Each(d.Labels, func(l datasets.Label) label { return label(l) }),
	}
	matrices := []anyMatrix{dense(d.Raw), dense(d.Scaled), dense(d.Unobserved.Raw)} // as their tags are sorted
	if d.Table.Rows > 0 {
		outline.Table, matrices = &dense{}, append(matrices, dense(d.Table))
	}
	return writeStream(w, outline, matrices)
}

// ReadDataset is the inverse of WriteDataset, for a stream of this size.
func ReadDataset(r io.Reader, size int) (*datasets.Dataset, error) {
	read, err := readStream[dataset](r, size)
	if err != nil {
		return nil, err
	}
	d, matrices := read.outline, read.doubles
	if d.Table == nil {
		matrices = append(matrices, linalg.Dense{})
	}
	if len(matrices) != 4 {
		return nil, errMalformed
	}
	described, err := d.restore()
	if err != nil {
		return nil, err
	}
	return &datasets.Dataset{
		Info: described, Raw: matrices[0], Scaled: matrices[1], Table: matrices[3],
		Provenance: datasets.Provenance{Notes: d.Notes, ReadWith: datasets.Reading(d.ReadWith), Flags: d.Flags, SettingsOf: d.SettingsOf},
		Rationale:  datasets.Rationale{Reasons: d.Reasons, Check: d.Check.restore(), Holdout: d.Holdout.restore()},
		Sources:    Each(d.Sources, func(s source) datasets.Source { return datasets.Source(s) }),
		Unobserved: datasets.NewRows{Rows: d.Unobserved.Rows, Raw: matrices[2], Y: d.Unobserved.Y, Exposure: d.Unobserved.Exposure, Columns: d.Unobserved.Columns},
		InputNames: d.InputNames, ResponseName: d.ResponseName, DatedResponse: d.DatedResponse, Y: d.Y, Exposure: d.Exposure, Classes: d.Classes, Truth: d.Truth,
		Rows: d.Rows, Centre: d.Centre, Spread: d.Spread, ExposureName: d.ExposureName, Window: (*datasets.Window)(d.Window),
		Columns: d.Columns, Labels: Each(d.Labels, func(l label) datasets.Label { return datasets.Label(l) }),
	}, nil
}
