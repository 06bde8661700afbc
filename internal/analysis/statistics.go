package analysis

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/sampler"
)

// statistics summarises each that the sampler declares, over its chains and fields, and their first draws.
func (s *Sampler) statistics(draws int) map[string]Number {
	summaries := map[string]Number{}
	for _, statistic := range s.Sampler.Statistics {
		summaries[statistic.Name] = Number(s.summarise(statistic, draws))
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
