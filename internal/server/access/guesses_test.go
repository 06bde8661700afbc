package access

import (
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

type settings struct{}

func (settings) Setting(_, initial string) (string, error) { return initial, nil }

func (settings) SetSetting(string, string) error { return nil }

// The clock here is simulated.
func TestParallelGuessesAreHeldToTheRateAndOtherAddressesAreNot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := OpenClass(settings{}, "", false)
		began := time.Now()
		var guessing sync.WaitGroup
		var answered atomic.Int64
		for range 40 {
			guessing.Go(func() {
				if c.Try(t.Context(), "lab", "wrong") == nil {
					t.Error("a wrong code passed")
				}
				answered.Add(1)
			})
		}
		time.Sleep(2100 * time.Millisecond)
		if n := answered.Load(); n != freeGuesses+2*guessesPerSecond {
			t.Errorf("%d guesses were answered in two seconds", n)
		}
		if err := c.Try(t.Context(), "home", c.Code); err != nil || time.Since(began) != 2100*time.Millisecond {
			t.Errorf("another address got %v after %v", err, time.Since(began))
		}
		if err := c.Try(t.Context(), "lab", c.Code); err != nil {
			t.Errorf("the guesser's neighbour got %v", err)
		}
		guessing.Wait()
	})
}
