package server

import (
	"slices"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

// listEntries makes the rows of the history page: a sweep is one, and each says what sets it apart from the others
// on its data set.
func (s *Server) listEntries(rows []store.RunRow) ([]templates.Listed, error) {
	entries, byData := make([]templates.Listed, len(rows)), map[string][]int{}
	specs := make([]plan.Spec, len(rows))
	for i, row := range rows {
		entries[i] = templates.Listed{RunRow: row, IDs: []string{row.ID}, Link: "/runs/" + row.ID}
		spec, err := plan.ParseSpec([]byte(row.Spec))
		if err != nil {
			continue // it is still listed, so that it can be deleted
		}
		if row.Sweep != "" {
			spec = withoutTargets(spec)
			if err := s.gatherSweep(&entries[i]); err != nil {
				return nil, err
			}
		}
		specs[i], byData[row.Data] = spec, append(byData[row.Data], i)
	}

	for _, group := range byData {
		var alike []plan.Spec
		for _, i := range group {
			alike = append(alike, specs[i])
		}
		for _, d := range form.Differences(alike) {
			if slices.Contains([]string{form.DatasetSetting, form.SamplersSetting, form.ChainsSetting}, d.Setting) {
				continue // these have columns
			}
			for k, i := range group {
				if phrase := d.Phrase(k); phrase != "" {
					entries[i].Differs = append(entries[i].Differs, phrase)
				}
			}
		}
	}
	return entries, nil
}

func withoutTargets(spec plan.Spec) plan.Spec {
	for i := range spec.Samplers {
		spec.Samplers[i].Target = nil
	}
	return spec
}

// gatherSweep makes the entry of a sweep's first run stand for them all. Its state is that of the least advanced.
func (s *Server) gatherSweep(entry *templates.Listed) error {
	points, err := s.runs.ListSweep(entry.Sweep)
	if err != nil {
		return err
	}
	given, _ := plan.ParseSpec([]byte(entry.Given)) // if it cannot be read, the form has its defaults
	link := form.Values(withoutTargets(given))
	order := []runs.State{runs.Running, runs.Queued, runs.Paused, runs.Failed, runs.Stopped, runs.Done}
	entry.IDs = nil
	for _, point := range points {
		entry.IDs = append(entry.IDs, point.ID)
		if slices.Index(order, runs.State(point.State)) < slices.Index(order, runs.State(entry.State)) {
			entry.State = point.State
		}
	}
	link["run"] = entry.IDs
	entry.Link = "/sweep?" + link.Encode()
	return nil
}
