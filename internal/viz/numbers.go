package viz

import "gradlab/internal/analysis"

func number(v float64) string { return analysis.Format(analysis.Number(v)) }

func rounded(v float64) string { return analysis.Rounded(analysis.Number(v)) }
