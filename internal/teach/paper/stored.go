package paper

import (
	"encoding/json"
	"errors"
	"hash/crc32"

	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// storedFormat goes up with any change that an older build would misread. The files in testdata must always open.
const storedFormat = 1

// The reasons why a stored report cannot be read.
var (
	ErrDamaged = errors.New("the data folder's copy of it is damaged")
	ErrNewer   = errors.New("a newer gradlab kept it, in a form that this one cannot read")
)

// envelope has a checksum, since damage can leave JSON that parses and is wrong.
type envelope struct {
	Format  int             `json:"format"`
	CRC32   uint32          `json:"crc32"`
	Content json.RawMessage `json:"content"`
}

// content is a report, and what the report's own JSON does not give back.
type content struct {
	Report  Report         `json:"report"`
	Figures []storedFigure `json:"figures"`
	// Statistics go with Report.results.
	Statistics []map[string]num.Float `json:"statistics"`
}

type storedFigure struct {
	Name   string          `json:"name"`
	Title  string          `json:"title"`
	Figure json.RawMessage `json:"figure"`
}

// results lists every sampler's, in a fixed order.
func (r Report) results() (results []*judge.SamplerResult) {
	for _, table := range r.Tables {
		for _, row := range table.Rows {
			if row.Here != nil {
				results = append(results, row.Here)
			}
		}
	}
	if r.Theta != nil {
		for _, row := range r.Theta.Rows {
			results = append(results, row.Here)
		}
	}
	return results
}

// Encode writes a report with its figures, for Decode.
func Encode(r Report) (string, error) {
	c := content{Report: r}
	for _, figure := range r.Figures {
		c.Figures = append(c.Figures, storedFigure{figure.Name, figure.Title, figure.JSON()})
	}
	for _, result := range r.results() {
		c.Statistics = append(c.Statistics, result.Statistics)
	}
	text, err := json.Marshal(c)
	if err != nil {
		return "", err
	}
	text, err = json.Marshal(envelope{storedFormat, crc32.ChecksumIEEE(text), text})
	return string(text), err
}

// Decode fails with ErrDamaged or ErrNewer.
func Decode(text string) (Report, error) {
	var e envelope
	var c content
	err := json.Unmarshal([]byte(text), &e)
	if e.Format > storedFormat {
		return Report{}, ErrNewer
	}
	if err != nil || e.CRC32 != crc32.ChecksumIEEE(e.Content) || json.Unmarshal(e.Content, &c) != nil || len(c.Statistics) != len(c.Report.results()) {
		return Report{}, ErrDamaged
	}
	for i, result := range c.Report.results() {
		result.Statistics = c.Statistics[i]
	}
	for _, stored := range c.Figures {
		figure := Figure{Name: stored.Name, Title: stored.Title}
		if json.Unmarshal(stored.Figure, &figure.Figure) != nil {
			return Report{}, ErrDamaged
		}
		c.Report.Figures = append(c.Report.Figures, figure)
	}
	return c.Report, nil
}
