package viz

import "gradlab/internal/engine/model"

// inputAxis spans values of one of the data's inputs.
func (b *Board) inputAxis(input int, reach span, margin float64) Axis {
	axis := reach.axis(b.Data.InputNames[input], margin)
	if b.Data.DatedInput(input) {
		return axis.withDates()
	}
	return axis
}

// responseAxis spans values on the scale of the response.
func (b *Board) responseAxis(title string, reach span, margin float64) Axis {
	axis := reach.axis(title, margin)
	if b.Data.DatedResponse && !b.Model.Family.NoExpect {
		return axis.withDates()
	}
	return axis
}

// latentAxis spans values of x, which for measurements are on the scale of the response.
func (b *Board) latentAxis(title string, reach span, margin float64) Axis {
	if b.Model.Family.Response == model.Measurements {
		return b.responseAxis(title, reach, margin)
	}
	return reach.axis(title, margin)
}

// responseRange writes a span of responses, as "3 to 8".
func (b *Board) responseRange(reach span) string {
	axis := Axis{Min: reach.low, Max: reach.high}
	if b.Data.DatedResponse {
		axis = axis.withDates()
	}
	return axis.inWords()
}
