package report

import (
	"archive/zip"
	"bufio"
	"cmp"
	"compress/flate"
	"fmt"
	"io"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/record"
)

// WriteStanZip writes a CmdStan-style CSV file for each chain of each sampler, named LABEL-CHAIN.csv. After them comes a
// LABEL-CHAIN_config.json for each, without which CmdStanPy 2 reads nothing. A script is there too, as LABEL.py.
func WriteStanZip(w io.Writer, samplers ...*analysis.Sampler) error {
	var chains []stanChain
	for _, s := range samplers {
		s = s.Counted()
		for c, log := range s.Chains {
			chains = append(chains, stanChain{Sampler: s, log: log, id: c + 1})
		}
	}
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, chain := range chains {
		if err := addFile(archive, chain.stem()+".csv", chain.writeCSV); err != nil {
			return err
		}
	}
	for _, chain := range chains {
		if err := addFile(archive, chain.stem()+"_config.json", chain.writeConfig); err != nil {
			return err
		}
	}
	for _, s := range samplers {
		if s.Sampler.Source == "" {
			continue
		}
		if err := addFile(archive, s.Label+".py", func(w io.Writer) error {
			_, err := io.WriteString(w, s.Sampler.Source)
			return err
		}); err != nil {
			return err
		}
	}
	return archive.Close()
}

func addFile(archive *zip.Writer, name string, write func(io.Writer) error) error {
	file, err := archive.Create(name)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	return cmp.Or(write(out), out.Flush())
}

// stanChain is one chain of a sampler, whose id counts from 1.
type stanChain struct {
	*analysis.Sampler
	log *record.Log
	id  int
}

// stem is unique in a run: labels are, and the last dash is always the one before the id.
func (c stanChain) stem() string { return fmt.Sprintf("%s-%d", c.Label, c.id) }

// statistics returns the names of the columns before x, and the places in the entry's Columns of the sampler's own.
func (c stanChain) statistics() (names []string, own []int) {
	names = []string{"lp__", "accept_stat__", "stepsize__"}
	if c.IsOutside() { // which tells neither
		names = names[:1]
	}
	for _, statistic := range c.Entry.Sampler.Statistics {
		if statistic.StanColumn != "" && c.Reports(statistic.Name) {
			names, own = append(names, statistic.StanColumn), append(own, c.ColumnOf(statistic.Name, 0))
		}
	}
	return names, own
}

// nutsColumns is how many columns Stan's NUTS has before the parameters. CmdStanPy recognises it by their count.
const nutsColumns = 7

// writeHead writes all that comes before the draws.
func (c stanChain) writeHead(out io.Writer, statistics []string) {
	header := strings.Join(statistics, ",")
	if len(statistics) < nutsColumns {
		// CmdStanPy 1.2 needs a metric to be named, and refuses a comment between such a header and the draws.
		c.writeSettings(out, "none")
		c.writeAdaptation(out)
		writeHeader(out, c.Sampler, header, ".%d")
		return
	}
	// For NUTS, CmdStanPy 1 needs the adaptation under the header, and one of Stan's metrics. Only unit_e has no numbers.
	c.writeSettings(out, "unit_e")
	fmt.Fprintln(out, "# unit_e is a placeholder: the sampler's own metric is not exported")
	writeHeader(out, c.Sampler, header, ".%d")
	c.writeAdaptation(out)
}

func (c stanChain) writeCSV(out io.Writer) error {
	names, own := c.statistics()
	c.writeHead(out, names)
	err := writeRows(out, c.Sampler, c.log, func(t record.Traces, at int) string {
		line := fmt.Sprint(t.F[at])
		if !c.IsOutside() {
			line += fmt.Sprintf(",%.6g,%v", t.MeanAlpha(at, at+1), t.Delta[at])
		}
		for _, column := range own {
			line += fmt.Sprint(",", t.Columns[column][at])
		}
		return line
	})
	if err != nil {
		return err
	}
	c.writeTimes(out)
	return nil
}
