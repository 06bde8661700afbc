//go:build js

// Command keeper is the whole dashboard as a program of the site, with its store in the browser. One serves all the
// site's tabs. web/static/js/site/keeper.js starts it, and gives it its files.
package main

import (
	"log"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"runtime/debug"
	"syscall/js"

	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/account"
	"gradlab/internal/device"
	"gradlab/internal/host"
	"gradlab/internal/server"
	"gradlab/internal/store"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

// heapMemory holds the collector close to what work may use, since WebAssembly never gives memory back.
const heapMemory = 144 * account.MiB

// keptFolder is part of the stored format.
const keptFolder = "/kept"

func main() {
	debug.SetMemoryLimit(heapMemory)
	slog.SetLogLoggerLevel(slog.LevelWarn)
	settings := device.Settings()
	templates.Root, templates.OnSite = settings.Root, true
	course, err := lessons.ReadPublic(settings.Course)
	if err != nil {
		log.Fatal(err)
	}
	folder, trouble := openKept()
	if trouble != "" {
		if folder, err = store.Open(filepath.Join(os.TempDir(), "passing")); err != nil {
			log.Fatal(err)
		}
	}
	runs := host.NewManager(host.BrowserConfig(folder))
	var dashboard http.Handler = server.New(server.Config{Runs: runs, Store: folder, Course: course})
	if trouble != "" {
		templates.StorageTrouble = trouble
		dashboard = middleware.SetHeader("X-Gradlab-Keeps", "nothing")(dashboard) // for js/site/forms.js
	}
	device.Serve(dashboard)
}

// openKept returns the store that lasts, or else a sentence on why there is none.
func openKept() (folder *store.Folder, trouble string) {
	if refusal := js.Global().Get("storageRefusal"); refusal.Truthy() {
		return nil, refusal.String()
	}
	folder, err := store.Open(keptFolder)
	if err != nil {
		return nil, templates.Sentence("What is kept cannot be opened: " + err.Error())
	}
	return folder, ""
}
