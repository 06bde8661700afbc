package analysis

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// statistics summarises each that the sampler declares, over its chains and fields, and their first draws.
func (s *Sampler) statistics(draws int) map[string]num.Float {
	summaries := map[string]num.Float{}
	for _, statistic := range s.Sampler.Statistics {
		if s.Reports(statistic.Name) {
			summaries[statistic.Name] = num.Float(s.summarise(statistic, draws))
		}
	}
	return summaries
}

func (s *Sampler) summarise(statistic sampler.Statistic, draws int) (summary float64) {
	fields, from := s.FieldsOf(statistic), min(s.BurnIn, s.Done())
	series := float64(len(s.Chains) * fields)
	for _, log := range s.Chains {
		for field := range fields {
			values := log.Traces().Columns[s.ColumnOf(statistic.Name, field)][from : from+draws]
			switch statistic.Kind {
			case sampler.Counted:
				summary += floats.Sum(values)
			case sampler.Averaged:
				summary += floats.Sum(values) / float64(draws) / series
			case sampler.Tuned:
				summary += log.State().Learnt.Vectors[statistic.Name][field] / series
			}
		}
	}
	return summary
}

// ColumnDraws returns one of the entry's Columns for each chain: the draws, or during burn-in its latter half so far.
func (s *Sampler) ColumnDraws(column int) (chains [][]float64) {
	done := s.Done()
	from := s.BurnIn
	if done <= s.BurnIn {
		from = done / 2
	}
	for _, log := range s.Chains {
		chains = append(chains, log.Traces().Columns[column][from:done])
	}
	return chains
}

func declaredBy(d sampler.Definition) judge.Declared {
	declared := judge.Declared{HasDelta: d.HasDelta(), TakesPoints: d.TakesPoints}
	for _, s := range d.Statistics {
		statistic := judge.Statistic{Name: s.Name, Heading: s.Symbol, Counted: s.Kind == sampler.Counted, PerField: s.PerField}
		if s.Kind == sampler.Averaged {
			statistic.Heading = "mean " + s.Symbol
		}
		declared.Statistics = append(declared.Statistics, statistic)
	}
	return declared
}
