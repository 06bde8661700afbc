package report_test

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gradlab/internal/datasets"
	"gradlab/internal/report"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const estimates = "latent_mean,latent_sd,latent_lower,latent_upper,response_mean,response_lower,response_upper"

func posteriorOf(t *testing.T, table string) [][]string {
	s := fixture.FinishedOn(t, table).Samplers[0]
	posterior := cells(t, func(w io.Writer) error { return report.WritePosterior(w, s, nil) })
	predictions := cells(t, func(w io.Writer) error {
		return report.WritePredictions(w, s, datasets.NewRows{Rows: s.Data().Rows, Raw: s.Data().Raw}, nil)
	})
	if !slices.Equal(posterior[0], predictions[0]) {
		t.Errorf("the posterior has the columns %q, and predictions %q", posterior[0], predictions[0])
	}
	return posterior
}

func TestNoTwoColumnsOfResultsShareAName(t *testing.T) {
	for table, want := range map[string]string{
		"row,observed,latent_mean,y\n1,2,3,4.5\n2,1,5,6.5": "row,row_input,observed_input,latent_mean_input,observed," + estimates,
		"row,row_input,class,y\n1,2,3,4.5\n2,1,5,6.5":      "row,row_input_input,row_input,class,observed," + estimates,
		"class,y\n1,a\n2,b\n3,c":                           "row,class_input,observed,class," + estimates,
		"c=a,c,y\n1,a,4.5\n2,b,6.5":                        "row,c=a_input,c=a,c=b,observed," + estimates,
		"=a,'=a,y\n1,2,4.5\n2,1,6.5":                       "row,'=a,'=a_input,observed," + estimates,
		"t_iso,t,y\n1,2024-01-31,4.5\n2,2024-02-01,6.5":    "row,t_iso_input,t,observed," + estimates + ",t_iso",
		"observed,y\n2024-01-31,4.5\n2024-02-01,6.5":       "row,observed_input,observed," + estimates + ",observed_input_iso",
		"observed_iso,y\n1,2024-01-31\n2,2024-02-01": "row,observed_iso_input,observed," + estimates +
			",observed_iso,response_mean_iso,response_lower_iso,response_upper_iso,predictive_lower_iso,predictive_upper_iso",
	} {
		if got := strings.Join(posteriorOf(t, table)[0], ","); got != want+",predictive_lower,predictive_upper,outside" {
			t.Errorf("%q has the columns %s", table, got)
		}
	}
	if got := posteriorOf(t, "outside,y\n1,4.5\n2,6.5")[0]; got[1] != "outside" || got[len(got)-1] != "outside_gradlab" {
		t.Errorf("an input must keep the name that it had before there was such a column: %q", got)
	}
}

func TestResultsEndWithTheirDates(t *testing.T) {
	rows := posteriorOf(t, "kind,day,at,y\n"+
		"a,1969-12-31,2024-01-31 00:00:00,2024-03-01\nb,2024-02-29,2024-01-31 00:00:00,2024-03-05\na,1850-06-01,2024-01-31 23:59:59,\n")
	column := func(name string) (values []string) {
		for _, row := range rows[1:] {
			values = append(values, row[slices.Index(rows[0], name)])
		}
		return values
	}
	for name, want := range map[string]string{
		"day":          "-1,19782,-43678",
		"day_iso":      "1969-12-31,2024-02-29,1850-06-01",
		"at_iso":       "2024-01-31T00:00:00Z,2024-01-31T00:00:00Z,2024-01-31T23:59:59Z",
		"observed_iso": "2024-03-01,2024-03-05,",
	} {
		if got := strings.Join(column(name), ","); got != want {
			t.Errorf("%s has %s", name, got)
		}
	}
	for _, name := range []string{"response_mean", "response_lower", "response_upper"} {
		days := testkit.Must(strconv.ParseFloat(column(name)[2], 64))(t)
		date := testkit.Must(time.Parse(time.RFC3339, column(name + "_iso")[2]))(t)
		if !testkit.Near(float64(date.Unix()), 86400*days, 0.501) {
			t.Errorf("%s is day %v, and is written as %v", name, days, date)
		}
	}
}
