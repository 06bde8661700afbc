package cli

import (
	"strings"
	"testing"
)

func TestReproducePrintsOneTableAsCSV(t *testing.T) {
	out, _ := succeed(t, "reproduce --quick --datasets ripley --repeats 1 --csv")
	if !strings.HasPrefix(out, "table,scale,repeats,made_at,version,sampler,delta,paper_delta,") || strings.Count(out, "\nripley,quick,1,") != 7 {
		t.Errorf("it printed %s", out)
	}
}
