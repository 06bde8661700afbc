package visits

import (
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

// countStages keeps, as serverStages, the page's open websockets to a stage.
const countStages = `window.serverStages = new Set();
	window.WebSocket = class extends WebSocket {
		constructor(address) {
			super(address);
			if (address.includes("/api/stage/")) this.addEventListener("open", () => serverStages.add(this));
			this.addEventListener("close", () => serverStages.delete(this));
		}
	}`

func TestAStudentsStageComputesOnTheirDeviceWheneverItCan(t *testing.T) {
	programs := testkit.Must(server.OpenSite(browser.SiteFiles(t)))(t)
	s := browser.NewClassroom(t, "GAUSS-1777", func(c *server.Config) { c.Site = programs })
	student := s.Person(t, "/healthz", "404", "WebSocket")
	student.BeforeEachPage(countStages)
	student.Visit(server.JoinPath(s.Class))
	// The worker is asked for a figure, which the server could not give for a race that it does not have.
	expectOnDevice := func(dataset string) {
		student.UntilText("[data-slot=model]", "hidden Gaussian field")
		student.Until(`serverStages.size === 0 && performance.now() > 2500 && %s > 0`, browser.IterationsDone)
		student.ChangesWith("trace", func() { student.Click("#reseed") })
		student.Click("[data-card=fit] [title=Download]")
		testkit.ExpectText(t, "the figure", student.Saved("[data-card=fit] a[download]"), dataset+"-fit.svg\n", "<svg")
		student.Click("[data-card=fit] [title=Download]")
	}
	expectOnDevice("motorcycle")

	student.Choose("[value=cox-64]")
	student.Until(`serverStages.size === 1`)
	student.UntilText("[data-slot=model]", "4,096")
	student.Choose("[value=ripley]")
	student.UntilText("[data-slot=model]", "250")
	expectOnDevice("ripley")

	teacher := s.Person(t, "/teacher?key="+s.Class.TeacherKey, "WebSocket")
	teacher.Visit("/?stage&dataset=heart&paused=on")
	teacher.Click("#present")
	student.Click("#follow")
	student.UntilText("[data-slot=model]", "270")
	student.Until(`serverStages.size === 1`)
	student.Click("#toggle")
	expectOnDevice("heart")
}
