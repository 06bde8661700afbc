package engine

// The posteriors, as plain strings.
const (
	ThetaFixed       = "fixed"
	ThetaLearnt      = "learnt"
	ParametersLearnt = "learnt-with-parameters"
)

// LearnsTheta is Posterior.LearnsTheta.
func LearnsTheta(posterior string) bool { return Posterior(posterior).LearnsTheta() }

// PosteriorKind is Posterior, as a plain string.
func (e *Entry) PosteriorKind() string { return string(e.Posterior) }

// DrawBytes is in Sizes.
//
//go:fix inline
func (e *Entry) DrawBytes() int { return e.Sizes().Draw }

// PositionBytes is in Sizes.
//
//go:fix inline
func (e *Entry) PositionBytes() int { return e.Sizes().Position }

// StepperBytes is in Sizes.
//
//go:fix inline
func (e *Entry) StepperBytes() int { return e.Sizes().Stepper }

// SegmentBytes is in Sizes.
//
//go:fix inline
func (e *Entry) SegmentBytes(iterations int) int { return e.Sizes().Segment(iterations) }
