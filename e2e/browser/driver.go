package browser

import (
	"encoding/json"
	"time"
)

// driver is what a tab needs of any browser. A test that asks more of it, through Tab.Do, is for Chromium alone.
type driver interface {
	navigate(address string) error
	// evaluate returns a script's last value, once that has settled, as JSON.
	evaluate(script string, patience time.Duration) (json.RawMessage, error)
	// clickAt moves the mouse and clicks. The count is 2 for the second click of a double click.
	clickAt(x, y float64, count int) error
	drag(x, y, toX, toY float64) error
	typeKeys(keys string) error
}

// dragSteps is the number of moves in a drag.
const dragSteps = 5
