package server

import "gradlab/internal/teach/lessons"

// ourCourse is empty in a browser, whose program must not hold answers that the site withholds.
func ourCourse() lessons.Course { return nil }
