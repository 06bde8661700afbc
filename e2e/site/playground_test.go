package site

import (
	"testing"

	"gradlab/e2e/browser"
)

func TestThePlaygroundStepsAndALinkRestoresIt(t *testing.T) {
	browser.Everywhere(t, func(t *testing.T, at *browser.Place) {
		p := at.Open(t, "/playground?log_zoom=0")
		p.ChangesWith("left", func() { p.Click("[data-action=step]") })
		p.ChangesWith("left", func() { p.Set("[name=log_delta_left]", "0.5") })
		p.ChangesWith("right", func() { p.Set("[name=right]", "ellipt") })
		box := p.Box("[data-plot=left] .u-over")
		x, y := p.CentreOf("[data-plot=left] .u-over")
		unit := min(box["width"], box["height"]) / 6.4
		p.ChangesWith("right", func() { p.Drag(x+1.4*unit, y-0.6*unit, x-unit, y) }) // the data point
		p.ChangesWith("right", func() { p.Drag(x+unit, y+unit, x, y+unit) })
		p.Until(`Math.abs(document.querySelector("[name=x1]").value - 1) < 0.05`)
		p.Click("[name=fast]")
		p.Click("#toggle")
		p.Until(`document.querySelector("[name=step]").value > 6`)
		p.Click("#toggle")
		p.Until(`location.search.includes("right=ellipt") && location.search.includes("y1=-") && location.search.includes("step=" + document.querySelector("[name=step]").value + "&")`)
		p.UntilText("[data-plot=left] .note", "Step "+browser.Eval[string](p, `document.querySelector("[name=step]").value`)+" ")
		link, note := p.Address(), p.Text("[data-plot=left] .note")
		p.Click("#reset")
		p.UntilText("[data-plot=right] .note", "Step 1:")

		p.Set("[name=likelihood]", "logistic")
		p.Until(`document.querySelector("[name=log_delta_left]").value > 0.6 && document.querySelector("[name=label1]").checkVisibility()`)
		p.Until(`!["y1", "p", "log_delta_right"].some(name => document.querySelector("[name=" + name + "]").checkVisibility())`)

		at.Open(t, link).UntilText("[data-plot=left] .note", note)
	})
}

func TestThePlaygroundTakesADensityAndKeepsIt(t *testing.T) {
	browser.OnBoth(t, func(t *testing.T, at *browser.Place) {
		const density, left = "[name=text_density]", "[data-plot=left]"
		p := at.Open(t, "/playground?left=nuts&right=mgrad2&step=1000")
		p.Set("[name=target]", "funnel")
		p.UntilText(left+" .note", "paths diverged")
		p.UntilText("[data-plot=right] .placeholder", "mgrad2 cannot run on this target")
		p.Until(`!["y1", "likelihood", "text_density"].some(name => document.querySelector("[name=" + name + "]").checkVisibility())`)

		p.Click("[data-edit=funnel]")
		p.Until(`document.querySelector(%q).value.includes("Neal") && location.search.includes("density=")`, density)
		p.Set(density, "def log_density(a, b):\n    return -a**2 - c\n")
		p.UntilText(left+" .placeholder", "line 2")
		p.Set(density, "def log_density(a, b):\n    return -a**2\n")
		p.UntilText(left+" .note", "cannot be normalised")

		// The slider must reach the δ of a narrow density, and a reload must keep that with the text.
		const narrow = "def log_density(a, b):\n    return -((a - 40)**2 + b**2) * 1e8\n"
		p.Set(density, narrow)
		p.UntilText(left+" .note", "1,000 of 1,000 paths diverged")
		p.Click("#tune")
		p.Until(`new URLSearchParams(location.search).get("log_delta_left") < -3.5`)
		p.UntilText(left+" .note", "until it turns")
		p.Reload()
		p.UntilText(left+" .note", "until it turns")
		p.ExpectValue(density, narrow)

		p.Set(density, narrow+"# typed just before a reload")
		p.Reload()
		p.Until(`document.querySelector(%q)?.value.endsWith("before a reload")`, density)
	})
}

func TestThePlaygroundDrawsAndChecksAScript(t *testing.T) {
	browser.StudiedOnSite(t, func(t *testing.T, at *browser.Place) {
		const source, section, note = "[name=text_left]", ".typing > [data-when=left]", "[data-plot=left] .note"
		p := at.Open(t, "/playground?target=banana&step=40")
		p.Set("[name=left]", "script")
		p.UntilText("[data-plot=left] .legend", "other proposals")

		p.Set(source, "def step(here, delta):\n    return at(here.w + sqrt(delta) * normal()), 0\n")
		p.UntilText(note, "100% are accepted")
		p.Until(`document.querySelector(%q).dataset.outcome === "wrong"`, section+" .check")
		p.Until(`document.querySelector(%q).checkVisibility()`, section+" .check canvas")

		before := browser.Eval[string](p, `location.search`)
		p.Set(source, "def step(here, delta):\n    there = at(here.w + normal())\n    return there, 0 * there.w[2]\n")
		p.UntilText(note, "Step 1 failed at line 3")
		p.UntilText(section+" .callout", "Line 3")
		p.Until(`!document.querySelector("[name=log_delta_left]").checkVisibility({visibilityProperty: true})`)
		p.Until(`location.search !== %q`, before)
		p.Reload()
		p.UntilText(note, "Step 1 failed at line 3")
		p.UntilText(section+" .callout", "Line 3")
	})
}
