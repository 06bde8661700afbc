package access

import (
	"context"
	"errors"
	"time"

	"golang.org/x/time/rate"

	"gradlab/internal/account"
)

// The refusals of a code.
var (
	ErrWrongCode = errors.New("that is not this class's join code")
	ErrGuessing  = account.OverQuota("too many wrong join codes have come from this address; check the code and try again, or scan its QR")
)

const (
	freeGuesses      = 10
	guessesPerSecond = 5
	longestTurn      = 10 * time.Second
)

// guesser is one address, which may be a whole class's.
type guesser struct {
	turn    chan struct{}
	guesses *rate.Limiter
}

// Try checks a code. After a few wrong ones, an address's tries are slowed and not refused: refusing them all would
// let one student lock out those who share the address, and refusing only the wrong ones would limit nothing.
func (c *Class) Try(ctx context.Context, address, code string) error {
	g := &guesser{make(chan struct{}, 1), rate.NewLimiter(guessesPerSecond, freeGuesses)}
	if earlier, found, _ := c.guessers.PeekOrAdd(address, g); found {
		g = earlier
	}
	ctx, cancel := context.WithTimeout(ctx, longestTurn)
	defer cancel()
	select {
	case g.turn <- struct{}{}:
		defer func() { <-g.turn }()
	case <-ctx.Done():
		return ErrGuessing
	}
	lacking := 1 - g.guesses.Tokens()
	time.Sleep(time.Duration(lacking / guessesPerSecond * float64(time.Second)))
	if same(plain(code), plain(c.Code)) {
		return nil
	}
	g.guesses.Reserve()
	if lacking > 0 {
		return ErrGuessing
	}
	return ErrWrongCode
}
