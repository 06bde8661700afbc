package e2e

import "testing"

func TestThePlaygroundTakesADensityAndKeepsIt(t *testing.T) {
	const density, left = "[name=text_density]", "[data-plot=left]"
	p := newSite(t).open(t, "/playground?left=nuts&right=mgrad2&step=1000")
	p.set("[name=target]", "funnel")
	p.untilText(left+" .note", "paths diverged")
	p.untilText("[data-plot=right] .placeholder", "mgrad2 cannot run on this target")
	p.until(`!["y1", "likelihood", "text_density"].some(name => document.querySelector("[name=" + name + "]").checkVisibility())`)

	p.click("[data-edit=funnel]")
	p.until(`document.querySelector(%q).value.includes("Neal") && location.search.includes("density=")`, density)
	p.set(density, "def log_density(a, b):\n    return -a**2 - c\n")
	p.untilText(left+" .placeholder", "line 2")
	p.set(density, "def log_density(a, b):\n    return -a**2\n")
	p.untilText(left+" .note", "cannot be normalised")

	// The slider must reach the δ of a narrow density, and a reload must keep that with the text.
	const narrow = "def log_density(a, b):\n    return -((a - 40)**2 + b**2) * 1e8\n"
	p.set(density, narrow)
	p.untilText(left+" .note", "1,000 of 1,000 paths diverged")
	p.click("#tune")
	p.until(`new URLSearchParams(location.search).get("log_delta_left") < -3.5`)
	p.untilText(left+" .note", "until it turns")
	p.reload()
	p.untilText(left+" .note", "until it turns")
	p.expectValue(density, narrow)

	p.set(density, narrow+"# typed just before a reload")
	p.reload()
	p.until(`document.querySelector(%q)?.value.endsWith("before a reload")`, density)
}

func TestThePlaygroundDrawsAndChecksAScript(t *testing.T) {
	const source, section, note = "[name=text_left]", ".typing > [data-when=left]", "[data-plot=left] .note"
	p := newSite(t).open(t, "/playground?target=banana&step=40")
	p.set("[name=left]", "script")
	p.untilText("[data-plot=left] .legend", "other proposals")

	p.set(source, "def step(here, delta):\n    return at(here.w + sqrt(delta) * normal()), 0\n")
	p.untilText(note, "100% are accepted")
	p.until(`document.querySelector(%q).dataset.outcome === "wrong"`, section+" .check")
	p.until(`document.querySelector(%q).checkVisibility()`, section+" .check canvas")

	before := p.address()
	p.set(source, "def step(here, delta):\n    there = at(here.w + normal())\n    return there, 0 * there.w[2]\n")
	p.untilText(note, "Step 1 failed at line 3")
	p.untilText(section+" .callout", "Line 3")
	p.until(`!document.querySelector("[name=log_delta_left]").checkVisibility({visibilityProperty: true})`)
	p.until(`location.pathname + location.search !== %q`, before)
	p.reload()
	p.untilText(note, "Step 1 failed at line 3")
	p.untilText(section+" .callout", "Line 3")
}
