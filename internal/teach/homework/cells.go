package homework

import "slices"

// Cells has the marked sheet as a table for a spreadsheet: a heading, and a line for each file.
func (s *Sheet) Cells() [][]string {
	heading := []string{"name", "student_id", "file", "saved", "status", "marks", "undecided", "out_of", "notes"}
	for _, l := range s.Lessons {
		if len(s.Lessons) > 1 {
			heading = append(heading, l.Name)
		}
		for _, f := range l.Fields {
			heading = append(heading, placeOf(l, f), placeOf(l, f)+" answer", placeOf(l, f)+" reason")
		}
	}
	cells := [][]string{heading}
	for _, row := range s.Rows {
		cells = append(cells, s.cellsOf(row, len(heading)))
	}
	return cells
}

func (s *Sheet) cellsOf(row Row, width int) []string {
	who := []string{row.Name, row.StudentID, oneLine(row.File), row.Saved, row.Status()}
	if !row.HasMarks() {
		cells := slices.Concat(who, []string{"", "", "", row.Remarks()})
		return append(cells, make([]string, width-len(cells))...)
	}
	var details []string
	var marks, undecided, outOf float64
	for _, l := range s.Lessons {
		var own []string
		var earned float64
		for _, f := range l.Fields {
			m, points := row.marks[placeOf(l, f)], "0"
			switch m.Outcome {
			case Right:
				earned, points = earned+f.Points, figure(f.Points)
			case Undecided:
				undecided, points = undecided+f.Points, ""
			}
			outOf += f.Points
			own = append(own, points, answerCell(f, row.answerTo(placeOf(l, f)).Text), m.Reason)
		}
		if marks += earned; len(s.Lessons) > 1 {
			details = append(details, figure(earned))
		}
		details = append(details, own...)
	}
	return slices.Concat(who, []string{figure(marks), figure(undecided), figure(outOf), row.Remarks()}, details)
}

// answerCell quotes a short answer, or a spreadsheet would make a date of 1/3.
func answerCell(f Field, answer string) string {
	const longestCell = 16_000 // Excel's is 32,767 units of UTF-16
	switch {
	case answer == "":
		return ""
	case f.Kind == Script:
		return clipped(answer, longestCell)
	}
	return "“" + clipped(oneLine(answer), 1000) + "”"
}
