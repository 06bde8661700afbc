package chains

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/turn"
)

// Growing is a file of draws that is still being written. Its cost for a line does not depend on the lines before.
// One goroutine uses it at a time, and others work on its Snapshots.
type Growing struct {
	// Quiet is set by the caller while nothing more is expected.
	Quiet bool
	// Revision changes whenever what its Chains had given no longer holds. New rows leave it as it is.
	Revision int

	name string
	// sheet is nil until there is a header or a row. packed takes its place for a file that is read whole.
	sheet  *sheet
	packed []*sheet
	stream *table.Stream
	err    error
	// head has the first lines, which are parsed anew at each Write until they have settled the layout.
	head    []byte
	settled bool
	// unended is what follows the last line end. tookUnended says that it is the sheet's last row.
	unended     []byte
	tookUnended bool
	lines       int
	// skipped counts the bad lines, and faults has the causes of the first.
	skipped int
	faults  []string
	// forgotten counts the first rows, which were dropped to save memory.
	forgotten int

	outline Outline
	// outlined is the number of rows that the outline was made from.
	outlined int
	tracks   tracks
}

// NewGrowing returns an empty file.
func NewGrowing(name string) *Growing { return &Growing{name: name} }

// IsAppendable goes by a file's first bytes. Any other, such as gzip, a zip or UTF-16, is for ReadWhole.
func IsAppendable(first []byte) bool {
	hasMark := func(mark string) bool { return bytes.HasPrefix(first, []byte(mark)) }
	return !slices.ContainsFunc([]string{"\x1f\x8b", "PK\x03\x04", "\x89HDF", "CDF\x01", "CDF\x02", "\xff\xfe", "\xfe\xff"}, hasMark) &&
		bytes.IndexByte(first[:min(len(first), 4)], 0) < 0
}

// ReadWhole is for a file that cannot be followed by appending. It takes no Write.
func ReadWhole(name string, file io.Reader, budget turn.Budget) *Growing {
	reader := Reader{Budget: budget}
	g := &Growing{name: name, settled: true, err: turn.Catch(func() error { return reader.Add(name, file) })}
	if g.err == nil {
		g.packed = reader.sheets
		g.Review()
	}
	return g
}

// Write takes the file's next bytes, which may end anywhere.
func (g *Growing) Write(text []byte) {
	const longestLine = 100_000_000
	if g.IsRefused() {
		return
	}
	g.takeBackUnended()
	g.unended = append(g.unended, text...)
	if len(g.unended) > longestLine {
		g.refuse(fmt.Errorf("line %d is longer than the limit of %d MB", g.lines+1, longestLine/1_000_000))
	}
	if g.IsRefused() || !bytes.ContainsAny(g.unended[max(0, len(g.unended)-len(text)-1):], "\r\n") {
		return
	}
	lines, rest := table.WholeLines(g.unended)
	if !g.settled {
		g.head = append(g.head, lines...)
		lines = g.begin()
	}
	for line := range bytes.Lines(lines) {
		g.lines++
		row, err := g.stream.Parse(line, g.lines)
		g.add(row, g.lines, err)
	}
	g.unended = slices.Clone(rest)
	g.catchUp()
}

// begin finds the layout from the head, and returns the lines that it did not need.
func (g *Growing) begin() (others []byte) {
	head := g.head
	stream, taken, settled, err := table.BeginStream(head, maxColumns, turn.Budget{})
	*g = Growing{Quiet: g.Quiet, Revision: g.Revision + 1, name: g.name, head: head, settled: settled, err: err}
	if settled {
		g.head = nil
	}
	if err != nil {
		return nil
	}
	if err := checkNotStansOther(stream.Names); err != nil {
		g.refuse(err)
		return nil
	}
	g.stream, g.sheet, g.lines = stream, newSheet(g.name, stream.Names, turn.Budget{}), bytes.Count(head[:taken], []byte("\n"))
	g.sheet.hasHeader, g.sheet.shifted, g.sheet.numbers, g.sheet.leapfrogCell = stream.HasHeader, stream.Shifted, stream.Numbers, -1
	var rows []table.Row
	var faults []error
	for row, err := stream.Next(); !errors.Is(err, io.EOF); row, err = stream.Next() {
		rows, faults = append(rows, row), append(faults, err)
	}
	g.sheet.expectNumbers(rows)
	for i, row := range rows {
		g.add(row, row.Line, faults[i])
	}
	return head[taken:]
}

// expectNumbers keeps a word in the first row from making its column one of words, if the last rows have numbers there.
func (s *sheet) expectNumbers(rows []table.Row) {
	const enough = 3
	rows = slices.DeleteFunc(slices.Clone(rows), func(row table.Row) bool { return len(row.Cells) != len(s.header) })
	for _, c := range s.columns {
		c.hasNumber = len(rows) > enough && !slices.ContainsFunc(rows[len(rows)-enough:], func(row table.Row) bool {
			v, _ := s.numbers.Parse(row.Cells[c.cell])
			return math.IsNaN(v)
		})
	}
}

// add skips a bad line, and keeps its cause.
func (g *Growing) add(row table.Row, line int, err error) {
	const mostFaults = 3
	if errors.Is(err, io.EOF) {
		return
	}
	rows := len(g.sheet.lines)
	if err == nil {
		err = g.sheet.add(row)
	}
	if err == nil {
		return
	}
	g.sheet.truncate(rows)
	if g.skipped++; g.skipped <= mostFaults {
		fault := err.Error()
		if !strings.HasPrefix(fault, "line ") && !strings.HasPrefix(fault, "row ") {
			fault = fmt.Sprintf("line %d: %s", line, fault)
		}
		g.faults = append(g.faults, fault)
	}
}

// catchUp puts the new rows in their chains. The outline is made anew as the rows double, which costs little for each.
func (g *Growing) catchUp() {
	const mostWords = 1 << 16
	if g.sheet == nil {
		return
	}
	if slices.ContainsFunc(g.sheet.columns, func(c *column) bool { return len(c.labels) > mostWords }) {
		g.refuse(errors.New("it has a column of words that are nearly all different"))
		return
	}
	if rows := g.Rows(); rows >= 2*g.outlined || (g.outline.Fault != nil && 10*rows >= 11*g.outlined) {
		g.Review()
	}
	g.track()
}

// HasUnended says whether there is text after the last line's end.
func (g *Growing) HasUnended() bool { return len(g.unended) > 0 }

// TakeUnended reads a last line that has no end, if it has all its cells. The next Write takes it back. Stan ends
// every line, so its own is half written unless it completes the chain.
func (g *Growing) TakeUnended() {
	if g.sheet == nil || g.tookUnended || !g.HasUnended() {
		return
	}
	if chains := g.Chains(); g.sheet.isFromStan() && (chains == nil || chains[len(chains)-1].Draws+1 < chains[len(chains)-1].PlannedDraws) {
		return
	}
	rows := len(g.sheet.lines)
	row, err := g.stream.Parse(bytes.TrimRight(g.unended, "\r"), g.lines+1)
	if err != nil || row.Cells == nil || row.Cells[len(row.Cells)-1] == "" || slices.Equal(row.Cells, g.sheet.header) {
		return
	}
	if g.tookUnended = g.sheet.add(row) == nil; !g.tookUnended {
		g.sheet.truncate(rows)
	}
	g.catchUp()
}

func (g *Growing) takeBackUnended() {
	if g.tookUnended {
		g.tracks.dropLast(g.Rows() - 1)
		g.sheet.truncate(len(g.sheet.lines) - 1)
		g.sheet.lines = slices.Clip(g.sheet.lines) // so that the next row is not written over one that a Snapshot has
		g.tookUnended, g.Revision = false, g.Revision+1
	}
}

func (g *Growing) refuse(cause error) {
	*g = Growing{Revision: g.Revision + 1, name: g.name, settled: true, err: cause}
}

// IsRefused says that nothing more could make the file one of draws. Its Outline has the cause.
func (g *Growing) IsRefused() bool { return g.settled && g.err != nil }

// Rows counts those that have been read, warm-up included.
func (g *Growing) Rows() int {
	rows := g.forgotten
	for _, s := range g.sheets() {
		rows += len(s.lines)
	}
	return rows
}

func (g *Growing) sheets() []*sheet {
	if g.sheet != nil {
		return []*sheet{g.sheet}
	}
	return g.packed
}

// Skipped counts the bad lines, and gives the causes of the first few.
func (g *Growing) Skipped() (count int, causes []string) { return g.skipped, g.faults }
