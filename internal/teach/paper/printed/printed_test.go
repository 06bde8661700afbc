package printed

import "testing"

func TestThePrintedTablesAreWholeAndAgreeWithThemselves(t *testing.T) {
	if len(Datasets()) != 10 || len(Rows()) != 74 {
		t.Errorf("there are %d tables, with %d rows", len(Datasets()), len(Rows()))
	}
	for _, row := range Rows() {
		if ordered := row.ESSMin <= row.ESSMedian && row.ESSMedian <= row.ESSMax; !ordered || !row.Seconds.Defined() || !row.MinESSPerSecond.Defined() {
			t.Errorf("a figure is missing or out of order in %+v", row)
		}
	}
	if bound := Table("regression-0.01")[3]; bound.DeltaText != "<0.001" || bound.Delta.Defined() {
		t.Errorf("a δ printed as %q is taken for %v", bound.DeltaText, bound.Delta)
	}
}
