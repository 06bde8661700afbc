package turn

import (
	"context"
	"errors"
	"testing"
)

func TestWorkEndsAtItsFirstYieldAfterTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rounds := 0
	err := Catch(func() error {
		for ; rounds < 100; rounds++ {
			Until(ctx).Every(10, rounds)
			if rounds == 12 {
				cancel()
			}
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) || rounds != 19 {
		t.Errorf("got %v in round %d", err, rounds)
	}
}

func TestCatchLetsOtherPanicsPass(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("got %v", cause)
		}
	}()
	_ = Catch(func() error { panic("broken") })
}
