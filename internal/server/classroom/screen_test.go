package classroom

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestAScreenEndsSoonAfterThePageThatPresentsIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen Screen
		expectAfter := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			if got := screen.Address(); got != want {
				t.Errorf("the screen has %q, want %q", got, want)
			}
		}
		screen.Show("first", "/a")
		expectAfter(time.Hour, "/a")
		screen.Leave("first")
		expectAfter(Grace/2, "/a")
		screen.Show("second", "/b")
		screen.Show("third", "/c")
		screen.Leave("second")
		expectAfter(2*Grace, "/c")
		screen.Leave("third")
		expectAfter(2*Grace, "")
	})
}
