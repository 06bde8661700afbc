package wasm

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"sync"
	"testing"

	"gradlab/internal/live"
	"gradlab/internal/testkit"
)

// page is a live.Transport that draws nothing.
type page struct {
	views  chan string
	frames chan []byte
	closed chan struct{}
}

func (p page) Receive() (live.Message, error) {
	select {
	case view := <-p.views:
		return live.Message{View: &view}, nil
	case <-p.closed:
		return live.Message{}, io.EOF
	}
}

func (p page) Send(frame []byte) error {
	select {
	case p.frames <- frame:
	case <-p.closed:
	}
	return nil
}

func (p page) Close() error {
	close(p.closed)
	return nil
}

// awaitRace returns with the first frame of the race that has this number.
func (p page) awaitRace(b *testing.B, number int) {
	for frame := range p.frames {
		var shown struct {
			Status struct {
				Race    int
				Problem string
			}
		}
		testkit.Must(0, json.Unmarshal(frame, &shown))(b)
		if shown.Status.Problem != "" {
			b.Fatal(shown.Status.Problem)
		}
		if shown.Status.Race == number {
			return
		}
	}
}

// slide times a stage from each move of its lengthscale, which needs a new prior, to the frame that shows it.
func slide(b *testing.B, dataset string) {
	p := page{make(chan string), make(chan []byte), make(chan struct{})}
	var serving sync.WaitGroup
	defer serving.Wait()
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	conn := live.NewConn(p, url.Values{"dataset": {dataset}}, live.Unlimited{})
	serving.Go(func() {
		if err := live.NewStage(live.Local{}, nil).Serve(ctx, conn); err != nil {
			b.Error(err)
		}
	})
	p.awaitRace(b, 1)
	for race := 2; b.Loop(); race++ {
		p.views <- fmt.Sprintf("dataset=%s&log_lengthscale=%g", dataset, 0.01*float64(race%20))
		p.awaitRace(b, race)
	}
}
