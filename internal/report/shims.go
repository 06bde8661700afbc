package report

import (
	"gradlab/internal/analysis"
	"gradlab/internal/report/tables"
)

// ScoreColumns and ChainColumns are those of package tables.
var ScoreColumns, ChainColumns = tables.ScoreColumns, tables.ChainColumns

// Table is tables.Ranking.
//
//go:fix inline
func Table(standings []analysis.Standing, columns []tables.Column) [][]string {
	return tables.Ranking(standings, columns)
}

// ThetaTable is tables.Theta.
//
//go:fix inline
func ThetaTable(standings []analysis.Standing) [][]string { return tables.Theta(standings) }

// StatisticsTable is tables.Statistics.
//
//go:fix inline
func StatisticsTable(standings []analysis.Standing) [][]string { return tables.Statistics(standings) }

// HoldoutTable is tables.Holdout.
//
//go:fix inline
func HoldoutTable(h *analysis.Holdout) [][]string { return tables.Holdout(h) }
