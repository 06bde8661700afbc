//go:build !js

package server

import (
	"gradlab/internal/teach/course"
	"gradlab/internal/teach/lessons"
)

func ourCourse() lessons.Course { return course.Ours() }
