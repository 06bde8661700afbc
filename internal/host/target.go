package host

import (
	"context"

	"gradlab/internal/account"
	"gradlab/internal/plan"
)

// PrepareFor is Prepare within a user's quota. A run that follows finds the prior in the cache, and so has the same basis.
func (m *Manager) PrepareFor(ctx context.Context, user account.User, draft *plan.Draft) (*plan.Plan, error) {
	if _, err := m.builder(Options{User: user}).Sketch(draft, 1); err != nil {
		return nil, err
	}
	return m.build(ctx, Options{User: user}, draft)
}
