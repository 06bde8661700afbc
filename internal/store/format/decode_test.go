package format

import (
	"bytes"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

func DecodeDataset(encoded []byte) (*datasets.Dataset, error) {
	return ReadDataset(bytes.NewReader(encoded), len(encoded))
}

func DecodePrior(encoded []byte) (*model.Prior, error) {
	return ReadPrior(bytes.NewReader(encoded), len(encoded))
}
