package host

import (
	"errors"

	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/store/format"
)

// Used returns what a listed run really used, without reading its prior or its draws.
func (m *Manager) Used(row store.RunRow) (plan.Used, error) {
	if r := m.registry.find(row.ID); r != nil {
		return r.Record.Used(r.state().Ended()), nil
	}
	spec, err := plan.ParseSpec([]byte(row.Spec))
	if err != nil {
		return plan.Used{}, err
	}
	// A run that is done has its planned length, unless it ran out of time in burn-in, or another program made its draws.
	if state := race.State(row.State); state.Ended() && (state != race.Done || spec.MaxSeconds != nil || spec.HasOutside()) {
		done, err := m.savedIterations(row.ID, len(spec.Samplers))
		if err != nil {
			return plan.Used{}, err
		}
		spec = spec.CutTo(done)
	}
	return plan.Used{Spec: spec, Data: m.Packer.SmallData(row.Manifest, m.store.OpenPart)}, nil
}

func (m *Manager) savedIterations(id string, samplers int) ([]int, error) {
	checkpoint, err := m.store.Checkpoint(id)
	if err != nil || checkpoint == nil {
		return make([]int, samplers), err
	}
	done, err := format.DecodeIterations(checkpoint)
	if err == nil && len(done) != samplers {
		err = errors.New("its checkpoint does not have the samplers of its spec")
	}
	return done, err
}
