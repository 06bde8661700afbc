package store

// DropLarger forgets the parts that hold more than this many bytes.
func (p *Packer) DropLarger(bytes int) {
	p.data.DropLarger(bytes)
	p.priors.DropLarger(bytes)
}
