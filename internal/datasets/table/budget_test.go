package table

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func TestATableThatIsTooWideIsRefusedBeforeItsCellsAreHeld(t *testing.T) {
	row := strings.Repeat("1,", MaxColumns) + "0\n"
	content, taken := []byte(strings.Repeat(row, 2000)), 0
	_, err := ReadWithin(turn.Budget{Reserve: func(bytes int) { taken += bytes }}, content, Options{})
	if !errors.Is(err, errTooManyColumns) || taken > 5*len(content) {
		t.Errorf("got %v, after taking %d times the file", err, taken/len(content))
	}
}

func TestReadingTextOrAWorkbookCanBeAbandoned(t *testing.T) {
	book := excelize.NewFile()
	for row := 1; row <= 50; row++ {
		testkit.Must(0, book.SetSheetRow("Sheet1", fmt.Sprint("A", row), &[]int{row, 2}))(t)
	}
	for _, content := range [][]byte{[]byte(strings.Repeat("1,2\n", 50)), testkit.Must(book.WriteToBuffer())(t).Bytes()} {
		yields := 0
		budget := turn.Budget{Yield: func() {
			yields++
			if yields == 40 {
				turn.Abandon(context.Canceled)
			}
		}}
		if err := turn.Catch(func() error { _, err := ReadWithin(budget, content, Options{}); return err }); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
