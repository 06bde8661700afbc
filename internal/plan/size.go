package plan

const (
	gib = 1 << 30
	// maxMemory bounds a run's traces and diagnostics, and maxDrawBytes its draws, which can spill to disk.
	maxMemory    = 2 * gib
	maxDrawBytes = 32 * gib

	traceBytesPerIteration = 24
	diagnosticBytesPerDraw = 256
)

// Size estimates the bytes that must stay in memory, and the bytes of draws.
func (p *Plan) Size() (memory, draws int) {
	longest := 0
	for _, e := range p.Entries {
		elementBytes := 8
		if e.Single() {
			elementBytes = 4
		}
		memory += p.Chains * e.Iterations() * (traceBytesPerIteration + 8*len(e.Columns))
		if e.Sampler.CacheBytes != nil {
			memory += p.Chains * e.Sampler.CacheBytes(p.Model)
		}
		draws += p.Chains * e.Draws * e.Width() * elementBytes
		longest = max(longest, e.Draws)
	}
	return memory + p.Chains*longest*diagnosticBytesPerDraw, draws
}

// CheckSize refuses a plan that passes the limits on memory and draws.
func (p *Plan) CheckSize() error {
	switch memory, draws := p.Size(); {
	case memory > maxMemory:
		return Mistake("draws", "this run needs %.1f GiB of memory, and the limit is %d GiB; lower draws, burn_in or chains", float64(memory)/gib, maxMemory/gib)
	case draws > maxDrawBytes:
		return Mistake("draws", "they would take %.0f GiB of memory and disk, and the limit is %d GiB; lower draws or chains", float64(draws)/gib, maxDrawBytes/gib)
	}
	return nil
}
