package cli

import (
	"strings"
	"testing"
)

func TestPredictSaysHowItsFileWasRead(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "rates.csv", "rate,y\n1%,1.5\n4%,2.5\n9%,2.9\n")
	write(t, "new.csv", "rate\n5\n")
	code, _, messages := gradlab("run --data rates.csv --samplers pcn --burn-in 5 --draws 5 --predict new.csv --predictions p.csv")
	if code != 0 || !strings.Contains(messages, `new.csv: "rate" is not marked as percentages here`) {
		t.Errorf("exit %d, said %q", code, messages)
	}
}
