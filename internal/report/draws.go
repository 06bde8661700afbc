package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"gradlab/internal/analysis"
	"gradlab/internal/linalg"
	"gradlab/internal/record"
)

// thetaColumns lists the hyperparameters name by name, each with its place in the entry's Columns and its index from 1.
func thetaColumns(s *analysis.Sampler) (columns, indices []int) {
	for first, named := range s.Hyperparameters {
		if slices.Contains(columns, first) {
			continue
		}
		index := 0
		for column, h := range s.Hyperparameters {
			if h.Name == named.Name {
				index++
				columns, indices = append(columns, column), append(indices, index)
			}
		}
	}
	return columns, indices
}

// writeHeader names the components of x, then those of θ, with each index put through a format.
func writeHeader(out io.Writer, s *analysis.Sampler, first, indexed string) {
	fmt.Fprint(out, first)
	for i := range s.Model.N() {
		fmt.Fprintf(out, ",x"+indexed, i+1)
	}
	columns, indices := thetaColumns(s)
	for k, column := range columns {
		fmt.Fprintf(out, ",%s"+indexed, s.Hyperparameters[column].Name, indices[k])
	}
	fmt.Fprintln(out)
}

// WriteDraws writes the draws after burn-in as CSV, under the header .chain,.iteration,lp__,x[1],….
// lp__ is the log-likelihood f(x).
func WriteDraws(w io.Writer, s *analysis.Sampler) error {
	s = s.Counted()
	out := bufio.NewWriter(w)
	writeHeader(out, s, ".chain,.iteration,lp__", "[%d]")
	for c, log := range s.Chains {
		if err := writeRows(out, s, log, func(t record.Traces, at int) string { return fmt.Sprintf("%d,%d,%v", c+1, at+1-s.BurnIn, t.F[at]) }); err != nil {
			return err
		}
	}
	return out.Flush()
}

// longestPiece bounds what is held of a very long line.
const longestPiece = 64 << 10

func drawsAtOnce(s *analysis.Sampler) int { return min(96, 1+4_000_000/s.Model.N()) }

// DrawsBytes is the most memory that writing a sampler's draws takes.
func DrawsBytes(s *analysis.Sampler) int {
	const buffers, rowsOfU = 2 << 20, 512
	return buffers + linalg.DenseBytes(rowsOfU, len(s.Model.Prior.Gamma)) + 8*s.Model.N()*(1+drawsAtOnce(s))
}

// writeRows writes a line for each draw: a prefix, x and θ, with all the digits that they have.
func writeRows(out io.Writer, s *analysis.Sampler, l *record.Log, prefix func(t record.Traces, iteration int) string) error {
	theta, _ := thetaColumns(s)
	kept, traces, components := s.Kept(), l.Traces(), linalg.Indices(s.Model.N())
	span := drawsAtOnce(s)
	block, bits := linalg.Dense{Rows: len(components), Cols: span, Stride: span, Data: make([]float64, len(components)*span)}, 64
	if s.Single() && !s.KeepsW() && s.Model.Observations.Mean == 0 {
		bits = 32
	}
	var line []byte
	for from := 0; from < kept; from += span {
		count := min(span, kept-from)
		if err := l.ReadKept(block.Slice(0, block.Rows, 0, count), components, from); err != nil {
			return err
		}
		for k := range count {
			iteration := s.BurnIn + from + k
			line = append(line[:0], prefix(traces, iteration)...)
			for i := range components {
				line = strconv.AppendFloat(append(line, ','), block.Row(i)[k], 'g', -1, bits)
				if len(line) > longestPiece {
					if _, err := out.Write(line); err != nil {
						return err
					}
					line = line[:0]
				}
			}
			for _, column := range theta {
				line = fmt.Append(line, ",", traces.Columns[column][iteration])
			}
			if _, err := out.Write(append(line, '\n')); err != nil {
				return err
			}
		}
	}
	return nil
}
