package plan

import (
	"cmp"
	"slices"
	"strings"

	"gradlab/internal/phrase"
)

// Names of the settings that a page may show by other means.
const (
	DatasetSetting  = "data set"
	SamplersSetting = "samplers"
	KernelSetting   = "kernel"
	ChainsSetting   = "chains"
	TargetSetting   = "target"
	DeltaSetting    = "δ"
	PointsSetting   = "points"
	SourceSetting   = "source"
)

// Unset is the value of a setting that a run does without.
const Unset = "none"

// Setting is something that a run used, in words for people.
type Setting struct {
	// Sampler is the label of the entry whose own setting it is, and is empty for one of the whole run.
	Sampler, Name, Value string
	// Usual marks a value that goes without saying, and Swept one that spans the runs of a sweep.
	Usual, Swept bool
	// size orders the values of a sweep.
	size float64
}

// Title names the setting among those of a whole run.
func (s Setting) Title() string {
	if s.Sampler == "" {
		return s.Name
	}
	return s.Sampler + "'s " + s.Name
}

// Settings is the one description of a run, or of the runs of a sweep together. Where the entries differ it says which
// had what, and where the runs do it gives their range. It leaves out the pace, which changes no draw.
func Settings(runs ...Used) (all []Setting) {
	var labels []string
	var shared [][]Setting
	var own []Setting
	for i, entry := range runs[0].Spec.Samplers {
		labels = append(labels, entry.Label)
		shared = append(shared, across(runs, func(u Used) []Setting { return u.settingsAsSeenBy(i) }))
		own = append(own, across(runs, func(u Used) []Setting { return ownSettings(u.Spec.Samplers[i]) })...)
	}
	all = []Setting{inWords(DatasetSetting, runs[0].Spec.Dataset), inWords(SamplersSetting, strings.Join(labels, ", "))}
	for k, setting := range shared[0] {
		var values []string
		for _, seen := range shared {
			values = append(values, seen[k].Value)
			setting.Usual, setting.Swept = setting.Usual && seen[k].Usual, setting.Swept || seen[k].Swept
		}
		setting.Value = byEntry(labels, values)
		all = append(all, setting)
	}
	return append(all, own...)
}

// across gives each setting its range over some runs. Those of a sweep have the same settings, in the same order.
func across(runs []Used, settingsOf func(Used) []Setting) []Setting {
	low := settingsOf(runs[0])
	high := slices.Clone(low)
	for _, run := range runs[1:] {
		for k, s := range settingsOf(run) {
			if s.size < low[k].size {
				low[k] = s
			} else if s.size >= high[k].size {
				high[k] = s
			}
		}
	}
	for k := range low {
		if low[k].Value != high[k].Value {
			low[k].Value, low[k].Usual, low[k].Swept = low[k].Value+" to "+high[k].Value, false, true
		}
	}
	return low
}

// byEntry writes a value for each label: once if they are equal, or else as in "5,000 for mgrad; 1,000 for site-joint".
func byEntry(labels, values []string) string {
	var distinct []string
	having := map[string][]string{}
	for i, value := range values {
		if having[value] == nil {
			distinct = append(distinct, value)
		}
		having[value] = append(having[value], labels[i])
	}
	if len(distinct) == 1 {
		return distinct[0]
	}
	for i, value := range distinct {
		distinct[i] = value + " for " + phrase.And(having[value])
	}
	return strings.Join(distinct, "; ")
}

func inWords(name, value string) Setting {
	return Setting{Name: name, Value: cmp.Or(value, Unset), Usual: value == ""}
}

func inFigures[T int | float64](name string, v *T) Setting {
	if v == nil {
		return inWords(name, "")
	}
	digits := 6
	if _, whole := any(*v).(int); whole {
		digits = 12
	}
	return Setting{Name: name, Value: phrase.Number(digits, float64(*v)), size: float64(*v)}
}

func (s Setting) usualIf(usual bool) Setting {
	s.Usual = s.Usual || usual
	return s
}

// learntIf replaces a value that an entry does not use.
func (s Setting) learntIf(learns bool) Setting {
	if learns && s.Value != Unset {
		return inWords(s.Name, "learnt")
	}
	return s
}
