package site

import (
	"net/url"
	"strings"
	"testing"

	"gradlab/e2e/browser"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

func mendASampler(p *browser.Tab) {
	const fresh = `!document.querySelector(".stale")`
	p.Visit("/write?example=runaway_walk&dataset=motorcycle")
	p.UntilOutcome("", "wrong")
	p.UntilText("#verdict", "runaway-walk")
	p.Until(fresh)

	p.Retype("[name=source]", "here.log_density - there.log_density", "there.log_density - here.log_densty")
	if browser.Eval[bool](p, `document.querySelector("[data-outcome=wrong]") !== null || document.querySelector("#verdict").checkVisibility()`) {
		p.T.Error("a verdict stands beside another text")
	}
	p.UntilText(".copy .faulty .callout", "Did you mean log_density?")
	p.UntilText(".stale-note", "last picture")
	if word := p.Text(".at-fault"); word != "log_densty" {
		p.T.Errorf("%q is underlined", word)
	}

	p.ChangesWith("left", func() { p.Retype("[name=source]", "densty", "density") })
	p.UntilOutcome("", "passed")
	p.Set("[name=rival]", "pcn")
	p.UntilText("#ranking", "pcn")
	p.Until(fresh)
	p.AllDrawn()
	p.ExpectNoComplaint()
	if browser.Eval[bool](p, `innerHeight >= 1080 && document.documentElement.scrollHeight > innerHeight`) {
		p.T.Error("the page scrolls at 1920 × 1080")
	}

	p.Click("[popovertarget=sharing]")
	p.Until(`document.querySelector("#address").value`)
	if file := p.Saved("#download"); !strings.HasPrefix(file, "runaway-walk.py\n") || !strings.Contains(file, "there.log_density - here") {
		p.T.Errorf("the file is %q", file)
	}
	p.Loads(func() { p.Click("[data-send=stage]") })
	p.UntilText("#ranking", "runaway-walk")
}

func TestAStudentMendsASamplerAndAllFollowsHerText(t *testing.T) {
	browser.Everywhere(t, func(t *testing.T, at *browser.Place) { mendASampler(at.Open(t, "", "WebSocket")) })
	t.Run("classroom", func(t *testing.T) {
		s := browser.NewClassroom(t, "GAUSS-1777")
		mendASampler(s.Person(t, server.JoinPath(s.Class), "WebSocket"))
	})
}

func TestADraftIsKeptAfterBackAReloadASecondTabAndALink(t *testing.T) {
	browser.StudiedOnSite(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/write?example=mala&rival=pcn", "WebSocket")
		p.Retype("[name=source]", "0.574", "0.61  # δ <b>&")
		p.Reload()
		p.UntilWritten("0.61  # δ <b>&")
		p.Click("[popovertarget=sharing]")
		p.Until(`document.querySelector("#address").value`)
		link := strings.TrimPrefix(browser.Eval[string](p, `document.querySelector("#address").value`), at.URL)

		p.Click("[popovertarget=library]")
		p.Loads(func() { p.Click("#library [href$=barker]") })
		p.UntilWritten("Barker")
		p.Back()
		p.UntilWritten("0.61")
		p.Until(`document.querySelector("[name=rival]").value === "pcn"`)

		second := at.Open(t, "/write", "WebSocket")
		second.Retype("[name=source]", "0.61", "0.62")
		p.UntilWritten("0.62")
		second.Visit(link)
		second.Retype("[name=source]", "0.61  # δ <b>&", "0.63")
		p.Until(`[...document.querySelectorAll("#drafts a")].map(a => a.textContent).join() === "mala-2,mala"`)
		p.UntilWritten("0.62")

		second.Click("[popovertarget=library]")
		for _, next := range []string{"Undo", "Delete"} {
			second.Click("#drafts li:last-child button")
			second.UntilText("#drafts", next)
		}
		second.Until(`document.querySelectorAll("#drafts a[href]").length === 2`)

		second.Visit("/write?source=" + testkit.Must(url.Parse(link))(t).Query().Get("source")[:40])
		second.UntilText(".problem", "cut off")
	})
}
