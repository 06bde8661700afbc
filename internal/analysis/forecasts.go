package analysis

import (
	"slices"
	"sync"

	"gradlab/internal/predict"
)

// Forecasts keeps the last few that were made from a run, for its plots. They are not stored. The zero value is empty.
type Forecasts struct {
	mu   sync.Mutex
	kept []keptForecast
}

type keptForecast struct {
	id string
	*predict.Forecast
}

// Add keeps one under an id, which should be hard to guess: it is all that another visitor would need to see it.
func (f *Forecasts) Add(id string, forecast *predict.Forecast) {
	const most = 32
	f.mu.Lock()
	defer f.mu.Unlock()
	f.kept = append(slices.Delete(f.kept, 0, max(0, len(f.kept)+1-most)), keptForecast{id, forecast})
}

// Find returns nil for one that is not kept.
func (f *Forecasts) Find(id string) *predict.Forecast {
	f.mu.Lock()
	defer f.mu.Unlock()
	if i := slices.IndexFunc(f.kept, func(k keptForecast) bool { return k.id == id }); i >= 0 {
		return f.kept[i].Forecast
	}
	return nil
}

// Latest is the id of the last that was added, or empty.
func (f *Forecasts) Latest() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.kept) == 0 {
		return ""
	}
	return f.kept[len(f.kept)-1].id
}
