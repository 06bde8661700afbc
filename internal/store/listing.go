package store

import (
	"gradlab/internal/datasets"
	"gradlab/internal/store/format"
)

// SmallData returns a run's data set for a listing, which is admitted to no memory. It returns an empty one in place
// of one that is large or cannot be read.
func (p *Packer) SmallData(m Manifest, open OpenPart) *datasets.Dataset {
	const mostBytes = 4 << 20
	content, size, err := open(m.Data)
	if err != nil || content.Close() != nil || size > mostBytes {
		return &datasets.Dataset{}
	}
	data, err := unpack(p.data, m.Data, open, format.ReadDataset)
	if err != nil {
		return &datasets.Dataset{}
	}
	return data
}
