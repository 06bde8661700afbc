// Package printed holds what Titsias and Papaspiliopoulos printed.
package printed

import (
	_ "embed" // for the tables
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"gradlab/internal/num"
)

//go:embed tables.csv
var tablesCSV string

// Row is one line of the paper's tables for fixed hyperparameters.
type Row struct {
	Dataset string `json:"dataset"`
	Sampler string `json:"sampler"`
	// DeltaText is δ as printed. Delta is undefined where that is blank or only a bound.
	DeltaText       string    `json:"delta_as_printed"`
	Delta           num.Float `json:"delta"`
	Seconds         num.Float `json:"seconds"`
	ESSMin          num.Float `json:"ess_min"`
	ESSMedian       num.Float `json:"ess_median"`
	ESSMax          num.Float `json:"ess_max"`
	MinESSPerSecond num.Float `json:"min_ess_per_second"`
}

// Rows returns the ten tables, in the paper's order.
var Rows = sync.OnceValue(func() (rows []Row) {
	records, err := csv.NewReader(strings.NewReader(tablesCSV)).ReadAll()
	if err != nil {
		panic(err)
	}
	for _, r := range records[1:] {
		rows = append(rows, Row{r[0], r[1], r[5], number(r[5]), number(r[4]), number(r[6]), number(r[7]), number(r[8]), number(r[9])})
	}
	return rows
})

// Table returns the rows of one data set.
func Table(dataset string) (rows []Row) {
	for _, row := range Rows() {
		if row.Dataset == dataset {
			rows = append(rows, row)
		}
	}
	return rows
}

func number(text string) num.Float {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		v = math.NaN()
	}
	return num.Float(v)
}

// Datasets lists the data sets that have a table.
func Datasets() (names []string) {
	for _, row := range Rows() {
		names = append(names, row.Dataset)
	}
	return slices.Compact(names)
}
