//go:build js

// Command worker is the program that each page of the site starts: the stage, the demos, the playground and /write.
// It is what a first visit waits for, so it has no store and draws no files.
package main

import (
	"log"
	"runtime/debug"

	"gradlab/internal/device"
	"gradlab/internal/server/stateless"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

// memoryLimit has garbage collected before the memory grows, since WebAssembly never gives any back.
const memoryLimit = 176 << 20

func main() {
	debug.SetMemoryLimit(memoryLimit)
	settings := device.Settings()
	templates.Root, templates.OnSite = settings.Root, settings.OnSite
	var course lessons.Course
	if settings.OnSite { // in a classroom it has only the stage
		var err error
		if course, err = lessons.ReadPublic(settings.Course); err != nil {
			log.Fatal(err)
		}
	}
	device.Serve(stateless.Alone(course))
}
