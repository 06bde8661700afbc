package trace

// Check is what the check of a sampler's steps found. It rests on the sampler alone, and not on a race's draws.
type Check struct {
	// Exact is true if no fault was found, false if the sampler was shown wrong, and nil if the check could not tell.
	Exact   *bool
	Message string
}

// Passed is false for nil.
func (c *Check) Passed() bool { return c != nil && c.Exact != nil && *c.Exact }
