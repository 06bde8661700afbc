package browser

import (
	"context"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"gradlab/internal/testkit"
)

type chromiumTab struct{ ctx context.Context }

// openInChromium gives a tab its own cookies if it is apart, and then it acts as if it were in front.
func openInChromium(t testing.TB, apart bool, onError func(string)) chromiumTab {
	var options []chromedp.ContextOption
	if apart {
		options = append(options, chromedp.WithNewBrowserContext())
	}
	ctx, closeTab := chromedp.NewContext(sharedChromium, options...)
	testkit.Must(0, chromedp.Do(ctx, chromedp.EmulateViewport(1920, 1080)))(t)
	messages, read := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(read)
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleException || m.Type == "error") {
				onError(strings.TrimSpace(m.Text))
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-read
	})
	if apart {
		testkit.Must(chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true}))(t)
	}
	return chromiumTab{ctx}
}

func (c chromiumTab) do(steps ...chromedp.Action[chromedp.Void]) error {
	ctx, cancel := context.WithTimeout(c.ctx, time.Minute)
	defer cancel()
	return chromedp.Do(ctx, steps...)
}

func (c chromiumTab) navigate(address string) error { return c.do(chromedp.Navigate(address)) }

func (c chromiumTab) evaluate(script string, patience time.Duration) (json.RawMessage, error) {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[json.RawMessage](script, chromedp.EvalAwaitPromise))
}

func (c chromiumTab) clickAt(x, y float64, count int) error {
	return c.do(chromedp.MouseClickXY(x, y, chromedp.ClickCount(count)))
}

func (c chromiumTab) drag(x, y, toX, toY float64) error {
	return c.do(chromedp.DragAndDropXY(x, y, toX, toY, dragSteps))
}

func (c chromiumTab) typeKeys(keys string) error { return c.do(chromedp.KeyEvent(keys)) }
