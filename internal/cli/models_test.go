package cli

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/testkit"
)

// sheet is a CSV file by its columns' names. A cell that is no number is NaN.
type sheet map[string][]float64

func sheetOf(t *testing.T, path string) sheet {
	rows, columns := cellsOf(t, path), sheet{}
	for _, row := range rows[1:] {
		for c, cell := range row {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				value = math.NaN()
			}
			columns[rows[0][c]] = append(columns[rows[0][c]], value)
		}
	}
	return columns
}

// answers are what a run on a table gave.
type answers struct {
	analysis.Result
	said                          string
	posterior, predicted, newRows sheet
}

// answersOf runs on a table, and predicts at a second one if it has a name. Unless the flags say, the sampler is split-hmc.
func answersOf(t *testing.T, data, newRows, flags string) (a answers) {
	t.Helper()
	posterior, predictions := filepath.Join(t.TempDir(), "posterior.csv"), filepath.Join(t.TempDir(), "predictions.csv")
	if newRows != "" {
		flags += " --predict " + newRows + " --predictions " + predictions
	}
	if !strings.Contains(flags, "--samplers") {
		flags += " --samplers split-hmc"
	}
	out, said := succeed(t, "run --json --data "+data+" --posterior "+posterior+" "+flags)
	testkit.Must(0, json.Unmarshal([]byte(out), &a.Result))(t)
	if a.said, a.posterior = said, sheetOf(t, posterior); newRows != "" {
		a.predicted, a.newRows = sheetOf(t, predictions), sheetOf(t, newRows)
	}
	return a
}

func (a answers) error() float64 {
	return floats.Distance(a.predicted["response_mean"], a.newRows["truth"], 2) / math.Sqrt(float64(len(a.newRows["truth"])))
}

// shareWithin is that of some values between the columns NAME_lower and NAME_upper.
func (s sheet) shareWithin(name string, values []float64) (share float64) {
	for i, v := range values {
		if s[name+"_lower"][i] <= v && v <= s[name+"_upper"][i] {
			share += 1 / float64(len(values))
		}
	}
	return share
}

func (s sheet) each(column string, f func(float64) float64) (values []float64) {
	for _, v := range s[column] {
		values = append(values, f(v))
	}
	return values
}

func TestEachKindOfTableGetsItsRightResult(t *testing.T) {
	testkit.Long(t)
	const folder = "../fit/choice/testdata/"
	closerThan := func(limit float64) func(answers) bool { return func(a answers) bool { return a.error() < limit } }
	holdsMean := func(mean func(x float64) float64) func(answers) bool {
		return func(a answers) bool { return a.posterior.shareWithin("response", a.posterior.each("x", mean)) >= 0.85 }
	}
	for _, c := range []struct {
		name, newRows, flags, says string
		right                      func(answers) bool
	}{
		{"duplicates", "-new", "", "5 rows repeat", func(a answers) bool {
			return a.error() < 0.25 && testkit.Near(a.Spec.Model.Parameters["noise"], 1.0, 0.3)
		}},
		{"irrelevant", "-new", "", `No effect was found for "x2"`, closerThan(0.06)},
		{"id-column", "-new", "", `"patient_id" looks like an identifier`, closerThan(0.06)},
		{"strip", "-new", "", "same distance along both", closerThan(0.09)},
		{"dateline", "-new", "", "wraps round", closerThan(0.1)},
		{"outlier", "-new", "", "row 42 (-999)", closerThan(0.06)},
		{"trend", "-new", "", "repeats every 12", func(a answers) bool {
			return testkit.Near(a.predicted["response_mean"][3], 168.0, 16.8) && slices.Min(a.predicted["outside"]) == 1 && slices.Max(a.posterior["outside"]) == 0
		}},
		{"imbalance", "-far", "", "", func(a answers) bool {
			return slices.Max(a.predicted["response_mean"]) < 0.05 && math.IsNaN(a.predicted["predictive_lower"][0])
		}},
		{"intervals", "-new", "", "", func(a answers) bool {
			return testkit.Near(a.predicted.shareWithin("predictive", a.newRows["y"]), 0.95, 0.03)
		}},
		{"overdispersed", "", "", "overdispersion", holdsMean(func(x float64) float64 { return math.Exp(2.5 + math.Sin(x/1.5)) })},
		{"zero-heavy", "", "", "overdispersion", holdsMean(func(x float64) float64 { return 0.4 * math.Exp(2.5+0.5*math.Sin(x/1.5)) })},
		{"binomial", "", "--likelihood binomial --trials trials", "", func(a answers) bool {
			return slices.Min(a.posterior["response_lower"]) >= 0 && slices.Max(a.posterior["response_upper"]) <= 1 &&
				a.posterior.shareWithin("predictive", a.posterior["observed"]) >= 0.9
		}},
		{"ratings", "", "", "--likelihood gaussian reads it as a scale", func(a answers) bool { return a.Spec.Model.Likelihood == "softmax" }},
		{"epidemic", "", "--samplers mgrad,pcnl,ellipt,split-hmc", "", func(a answers) bool {
			return a.posterior.shareWithin("predictive", a.posterior["observed"]) >= 0.9
		}},
		{"disc", "", "--grid 16", "convex outline", func(a answers) bool {
			cells := a.posterior
			for i, intensity := range cells["intensity"] {
				radius := math.Hypot(cells["x_coordinate"][i], cells["y_coordinate"][i])
				inside, near := cells["surveyed"][i] == 1, testkit.Near(intensity/(600/(math.Pi*2500)), 1.0, 0.25)
				if (inside && !near) || (radius < 47 && !inside) || (radius > 57 && inside) {
					return false
				}
			}
			return len(cells["intensity"]) == 256
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if c.newRows != "" {
				c.newRows = folder + c.name + c.newRows + ".csv"
			}
			a := answersOf(t, folder+c.name+".csv", c.newRows, c.flags)
			reliable := slices.ContainsFunc(a.Samplers, func(s judge.SamplerResult) bool { return s.Label == a.FilesFrom && s.Reliable })
			if !c.right(a) || !strings.Contains(a.said, c.says) || !reliable {
				t.Errorf("the result is wrong, unreliable or unexplained. It said:\n%s", a.said)
			}
		})
	}
}
