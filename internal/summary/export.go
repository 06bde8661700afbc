package summary

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"gradlab/internal/linalg"
)

// WriteDraws writes the draws after burn-in as CSV, under the header .chain,.iteration,lp__,x[1],….
// lp__ is the log-likelihood f(x).
func (s *Sampler) WriteDraws(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, ".chain,.iteration,lp__")
	for i := range s.Model.N() {
		fmt.Fprintf(out, ",x[%d]", i+1)
	}
	fmt.Fprintln(out)
	for c, log := range s.Chains {
		if err := log.writeRows(out, func(draw int) string { return fmt.Sprintf("%d,%d,", c+1, draw+1) }); err != nil {
			return err
		}
	}
	return out.Flush()
}

// writeRows writes a line for each draw: a prefix, f and x, with all the digits that they have.
func (l *Log) writeRows(out io.Writer, prefix func(draw int) string) error {
	const span = 96
	s := l.sampler
	components, f, kept := Range(0, s.Model.N()), l.Traces().F, s.Kept()
	block, bits := linalg.NewDense(len(components), span), 64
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
			line = strconv.AppendFloat(append(line[:0], prefix(from+k)...), f[s.BurnIn+from+k], 'g', -1, 64)
			for i := range components {
				line = strconv.AppendFloat(append(line, ','), block.Row(i)[k], 'g', -1, bits)
			}
			if _, err := out.Write(append(line, '\n')); err != nil {
				return err
			}
		}
	}
	return nil
}
