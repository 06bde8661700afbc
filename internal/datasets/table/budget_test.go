package table_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/datasets/table"
	"gradlab/internal/turn"
)

func TestATableThatIsTooWideIsRefusedBeforeItsCellsAreHeld(t *testing.T) {
	row := strings.Repeat("1,", table.MaxColumns) + "0\n"
	content, taken := []byte(strings.Repeat(row, 2000)), 0
	_, err := table.ReadWithin(turn.Budget{Reserve: func(bytes int) { taken += bytes }}, content, table.Options{})
	if !strings.Contains(fmt.Sprint(err), "limit of 2,000 columns") || taken > 5*len(content) {
		t.Errorf("got %v, after taking %d times the file", err, taken/len(content))
	}
}

func TestReadingTextOrAWorkbookCanBeAbandoned(t *testing.T) {
	book := oneSheet(rows(slices.Repeat([]string{"1 2"}, 50)...))
	for _, content := range []string{strings.Repeat("1,2\n", 50), book.pack()} {
		yields := 0
		budget := turn.Budget{Yield: func() {
			yields++
			if yields == 40 {
				turn.Abandon(context.Canceled)
			}
		}}
		if err := turn.Catch(func() error { _, err := table.ReadWithin(budget, []byte(content), table.Options{}); return err }); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
