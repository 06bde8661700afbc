package datasets_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

func TestEveryBuiltInDataSetLoadsWithItsRowsAndCredit(t *testing.T) {
	rows := map[string]int{"regression-1": 1001, "motorcycle": 133, "ripley": 250, "heart": 270, "pima": 532, "german": 1000, "cox-64": 4096, "finpines": 1024, "mnist-small": 150, "mnist": 1000}
	for _, info := range datasets.Catalogue {
		data, err := datasets.Load(info.Name)
		if info.Needs != "" {
			if err == nil || !strings.Contains(err.Error(), info.Needs) {
				t.Errorf("%s has no rows, and says: %v", info.Name, err)
			}
			continue
		}
		testkit.Must(0, err)(t)
		if want := cmp.Or(rows[info.Name], len(data.Y)); len(data.Y) != want || data.Scaled.Rows != want || data.Scaled.Cols != info.Inputs || info.Credit == "" {
			t.Errorf("%s has %d responses, %d × %d inputs and the credit %q", info.Name, len(data.Y), data.Scaled.Rows, data.Scaled.Cols, info.Credit)
		}
		if mean, sd := stat.MeanStdDev(data.Scaled.Transposed().Row(0), nil); info.Standardise && (!testkit.Near(mean, 0.0, 1e-12) || !testkit.Near(sd, 1.0, 1e-12)) {
			t.Errorf("%s's first input has mean %v and sd %v", info.Name, mean, sd)
		}
	}
}

func TestPointsAreCountedInTheirCellsEvenOnTheFarEdge(t *testing.T) {
	points := linalg.Dense{Rows: 4, Cols: 2, Stride: 2, Data: []float64{0, 10, 0.4, 19, 0.3, 20, 1, 20}}
	info := datasets.Info{Layout: datasets.Layout{Grid: 2}}
	data := info.Binned(datasets.NumberSources([]string{"a", "b"}), points, datasets.Window{{0, 1}, {10, 20}})
	if !slices.Equal(data.Y, []float64{1, 2, 0, 1}) || floats.Sum(data.Exposure) != 1 {
		t.Errorf("the counts are %v, with exposures %v", data.Y, data.Exposure)
	}
}
