package turn

import (
	"sync"
	"syscall/js"
	"time"
)

// longestBreath is how long the program may keep a browser's messages waiting.
const longestBreath = 10 * time.Millisecond

var breath struct {
	sync.Mutex
	last time.Time
	// over is closed once the browser has had its turn. It is nil while nobody waits for that.
	over chan struct{}
}

// Breathe lets a browser's messages in. Go hands the thread back only when every goroutine is blocked, so all who
// compute wait here together.
func Breathe() {
	breath.Lock()
	if breath.over == nil && time.Since(breath.last) >= longestBreath {
		breath.over = make(chan struct{})
		queueBreath()
	}
	over := breath.over
	breath.Unlock()
	if over != nil {
		<-over
	}
}

// queueBreath sends the program a message, since a timer would take 4 ms or more.
func queueBreath() { sender().Call("postMessage", nil) }

var sender = sync.OnceValue(func() js.Value {
	channel := js.Global().Get("MessageChannel").New()
	channel.Get("port1").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		breath.Lock()
		defer breath.Unlock()
		close(breath.over)
		breath.over, breath.last = nil, time.Now()
		return nil
	}))
	return channel.Get("port2")
})
