package server

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"time"

	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

// listEntries makes the rows of the history page: a sweep is one, and each says what sets it apart from the others
// on its data set.
func (s *Server) listEntries(rows []store.RunRow) (entries []templates.Listed, err error) {
	alike, settings := map[string][]int{}, map[string][][]plan.Setting{}
	for i, row := range rows {
		entry := templates.Listed{
			ID: row.ID, Name: row.Name, Title: row.Title, Labels: row.Labels, State: row.State, Owner: row.Owner,
			Chains: strconv.Itoa(row.Chains), Created: time.Unix(row.Created, 0), Path: "/runs/" + row.ID,
		}
		points := []store.RunRow{row}
		if row.Sweep != "" {
			if points, err = s.runs.ListSweep(row.Sweep); err != nil {
				return nil, err
			}
			gatherSweep(&entry, row, points)
		}
		entries = append(entries, entry)
		if used := s.usedBy(points); used != nil {
			entries[i].Chains = chainsOf(used[0].Spec, row.Chains)
			alike[row.Title], settings[row.Title] = append(alike[row.Title], i), append(settings[row.Title], plan.Settings(used...))
		}
	}

	for title, group := range alike {
		for _, d := range form.Differences(settings[title]) {
			if slices.Contains([]string{plan.DatasetSetting, plan.SamplersSetting, plan.ChainsSetting}, d.Name) {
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

// chainsOf counts each entry's chains, or gives their range.
func chainsOf(spec plan.Spec, ours int) string {
	fewest, most := math.MaxInt, 0
	for _, s := range spec.Samplers {
		chains := *cmp.Or(s.Chains, &ours)
		fewest, most = min(fewest, chains), max(most, chains)
	}
	if fewest < most {
		return fmt.Sprintf("%d–%d", fewest, most)
	}
	return strconv.Itoa(most)
}

// usedBy passes over a run that cannot be read. It is still listed, so that it can be deleted.
func (s *Server) usedBy(rows []store.RunRow) (all []plan.Used) {
	for _, row := range rows {
		if used, err := s.runs.Used(row); err == nil {
			all = append(all, used)
		}
	}
	return all
}

// gatherSweep makes the entry of a sweep's first run stand for them all. Its state is that of the least advanced.
func gatherSweep(entry *templates.Listed, first store.RunRow, points []store.RunRow) {
	order := []race.State{race.Running, race.Queued, race.Paused, race.Failed, race.Stopped, race.Done}
	for _, point := range points {
		entry.Sweep = append(entry.Sweep, point.ID)
		if slices.Index(order, race.State(point.State)) < slices.Index(order, race.State(entry.State)) {
			entry.State = point.State
		}
	}
	// The link has what the sweep's form asks for, and not the first run's value of what was swept.
	given, _ := plan.ParseSpec([]byte(first.Given)) // if it cannot be read, the form has its defaults
	values, link := form.Values(given), url.Values{"run": entry.Sweep}
	for _, field := range []string{"dataset", "sampler", "chains", "seed", "burn_in", "draws"} {
		link[field] = values[field]
	}
	maps.Copy(link, form.ScriptFields(values))
	entry.Path = "/sweep?" + link.Encode()
}
