package viz

import "gradlab/internal/num"

func number(v float64) string { return num.Format(num.Float(v)) }

func rounded(v float64) string { return num.Rounded(num.Float(v)) }
