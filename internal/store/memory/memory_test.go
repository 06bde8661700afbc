package memory

import (
	"testing"

	"gradlab/internal/store"
	"gradlab/internal/testkit/storetest"
)

func TestItKeepsTheContractOfAStore(t *testing.T) {
	storetest.Run(t, func(*testing.T) store.Store { return New() })
}
