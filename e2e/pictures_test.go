//go:build pictures

package e2e

import (
	"bytes"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"gradlab/internal/datasets"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

func (p *tab) screenshot() image.Image {
	return testkit.Must(png.Decode(bytes.NewReader(testkit.Must(chromedp.Run(p.ctx, chromedp.CaptureScreenshot()))(p.t))))(p.t)
}

func keep(t testing.TB, name string, encode func(*bytes.Buffer) error) {
	var file bytes.Buffer
	testkit.Must(0, encode(&file))(t)
	testkit.Must(0, os.WriteFile("../docs/pictures/"+name, file.Bytes(), 0o644))(t)
}

func (p *tab) keepPicture(name string) {
	time.Sleep(time.Second) // for the last frame
	shot := p.screenshot()
	keep(p.t, name+".png", func(file *bytes.Buffer) error { return png.Encode(file, paletteOf(shot).reduce(shot, nil)) })
}

func TestPicturesOfTheStage(t *testing.T) {
	const sliding = 14
	p := newSite(t).open(t, "/healthz", "404")
	p.do(chromedp.EmulateViewport(1180, 660))
	p.visit("/?stage&burn_in=2000&draws=4000&pace=1500")
	p.allDrawn()
	var shots []image.Image
	race := func() {
		for !eval[bool](p, `Boolean(document.querySelector("[data-finished=true]"))`) {
			shots = append(shots, p.screenshot())
			time.Sleep(80 * time.Millisecond)
		}
	}
	race()
	for step := range sliding {
		p.restarts(func() { p.set("[name=log_noise]", fmt.Sprint(-float64(step+1)/sliding)) })
		shots = append(shots, p.screenshot())
	}
	race()
	time.Sleep(time.Second)
	keep(t, "stage.gif", func(file *bytes.Buffer) error { return gif.EncodeAll(file, animation(append(shots, p.screenshot()))) })
}

func TestPicturesOfARace(t *testing.T) {
	p := newSite(t).open(t, "/?stage&pace=full")
	p.do(chromedp.EmulateViewport(1280, 720))
	p.untilFinished()
	p.keepPicture("race")
}

func TestPicturesOfASpreadsheet(t *testing.T) {
	p := newSite(t).open(t, "/data")
	p.do(chromedp.EmulateViewport(1280, 800))
	table, _ := datasets.Example()
	p.upload("crash.csv", string(table))
	p.untilText("main", "The kernel is")
	p.keepPicture("preview")
}

func TestPicturesOfAClass(t *testing.T) {
	s := openSite(t, "GAUSS-1777")
	teacher := s.person(t, "/teacher?key="+s.class.TeacherKey)
	teacher.do(chromedp.EmulateViewport(1100, 620))
	var students []testkit.Client
	for range 24 {
		c := testkit.NewClient(t, s.URL).Browser()
		c.Expect(303, "GET", server.JoinPath(s.class), "")
		c.Dial("/api/class/ws?following")
		students = append(students, c)
	}
	teacher.visit("/lessons/step")
	teacher.choose("[value=voting]")
	teacher.untilText("[data-slot=votes]", "0")
	for seat, c := range students {
		c.Expect(303, "POST", "/lessons/step/vote", fmt.Sprint("guess=", []int{0, 0, 0, 1, 1, 2}[seat%6]))
	}
	teacher.choose("[value=tally]")
	teacher.until(`document.querySelector(".tally") && !document.querySelector("[data-slot=votes]")`)
	teacher.keepPicture("poll")
}
