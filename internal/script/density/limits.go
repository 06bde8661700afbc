package density

// The limits are counts, so that a script passes or fails alike on every machine.
const (
	// mostNodes includes the derivatives'. mostSteps also counts work that makes no new node.
	mostNodes, mostSteps = 50_000, 500_000
	mostCallDepth        = 50
	// mostItems counts the numbers in a tuple, with those in its tuples.
	mostItems = 1000
	// mostCost is that of a row's value and derivatives, in additions, and mostWork is that of all the rows'.
	mostCost, mostWork = 40_000, 500_000_000
	// mostFolded counts the numbers that are worked out from the data beforehand, and kept.
	mostFolded = 16_000_000
	// mostSurveyed is the cost of the distinct rows that are searched for upward curvature.
	mostSurveyed = 4_000_000
)
