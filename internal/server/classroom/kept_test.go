package classroom

import (
	"errors"
	"strings"
	"testing"

	"gradlab/internal/store"
	"gradlab/internal/teach/poll"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/tempstore"
)

type fullDisk struct{ store.Settings }

func (fullDisk) SetSetting(string, string) error { return store.ErrFull }

func TestAChangeThatIsNotStoredIsNotSeen(t *testing.T) {
	kept := Keep[poll.Polls](fullDisk{tempstore.Open(t)}, "polls")
	err := kept.Change(func(p *poll.Polls) error { return p.Move("step", poll.Voting) })
	if open := testkit.Must(kept.Read())(t).Open(); !errors.Is(err, store.ErrFull) || open != "" {
		t.Errorf("got %v, and %q is open", err, open)
	}
}

func TestADamagedRecordIsNamedAndLeftAsItIs(t *testing.T) {
	settings := tempstore.Open(t)
	testkit.Must(0, settings.SetSetting("polls", `{"step":`))(t)
	err := Keep[poll.Polls](settings, "polls").Change(func(*poll.Polls) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "polls is damaged") || testkit.Must(settings.Setting("polls", ""))(t) != `{"step":` {
		t.Errorf("got %v", err)
	}
}
