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

	"gradlab/e2e/browser"
	"gradlab/internal/datasets"
	"gradlab/internal/server"
	"gradlab/internal/testkit"
)

func screenshot(p *browser.Tab) image.Image {
	return testkit.Must(png.Decode(bytes.NewReader(testkit.Must(chromedp.Run(p.Chromium(), chromedp.CaptureScreenshot()))(p.T))))(p.T)
}

func keep(t testing.TB, name string, encode func(*bytes.Buffer) error) {
	var file bytes.Buffer
	testkit.Must(0, encode(&file))(t)
	testkit.Must(0, os.WriteFile("../docs/pictures/"+name, file.Bytes(), 0o644))(t)
}

func keepPicture(p *browser.Tab, name string) {
	time.Sleep(time.Second) // for the last frame
	shot := screenshot(p)
	keep(p.T, name+".png", func(file *bytes.Buffer) error { return png.Encode(file, paletteOf(shot).reduce(shot, nil)) })
}

func TestPicturesOfTheStage(t *testing.T) {
	const sliding = 14
	p := browser.NewServer(t).Open(t, "/healthz", "404")
	p.Do(chromedp.EmulateViewport(1180, 660))
	p.Visit("/?stage&burn_in=2000&draws=4000&pace=1500")
	p.AllDrawn()
	var shots []image.Image
	race := func() {
		for !browser.Eval[bool](p, `Boolean(document.querySelector("[data-finished=true]"))`) {
			shots = append(shots, screenshot(p))
			time.Sleep(80 * time.Millisecond)
		}
	}
	race()
	for step := range sliding {
		p.Restarts(func() { p.Set("[name=log_noise]", fmt.Sprint(-float64(step+1)/sliding)) })
		shots = append(shots, screenshot(p))
	}
	race()
	time.Sleep(time.Second)
	keep(t, "stage.gif", func(file *bytes.Buffer) error { return gif.EncodeAll(file, animation(append(shots, screenshot(p)))) })
}

func TestPicturesOfARace(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?stage&pace=full")
	p.Do(chromedp.EmulateViewport(1280, 720))
	p.UntilFinished()
	keepPicture(p, "race")
}

func TestPicturesOfASpreadsheet(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/data")
	p.Do(chromedp.EmulateViewport(1280, 800))
	table, _ := datasets.Example()
	p.Upload("crash.csv", string(table))
	p.UntilText("main", "The kernel is")
	keepPicture(p, "preview")
}

func TestPicturesOfAClass(t *testing.T) {
	s := browser.NewClassroom(t, "GAUSS-1777")
	teacher := s.Person(t, "/teacher?key="+s.Class.TeacherKey)
	teacher.Do(chromedp.EmulateViewport(1100, 620))
	var students []testkit.Client
	for range 24 {
		c := testkit.NewClient(t, s.URL).Browser()
		c.Expect(303, "GET", server.JoinPath(s.Class), "")
		c.Dial("/api/class/ws?following")
		students = append(students, c)
	}
	teacher.Visit("/lessons/step")
	teacher.Choose("[value=voting]")
	teacher.UntilText("[data-slot=votes]", "0")
	for seat, c := range students {
		c.Expect(303, "POST", "/lessons/step/vote", fmt.Sprint("guess=", []int{0, 0, 0, 1, 1, 2}[seat%6]))
	}
	teacher.Choose("[value=tally]")
	teacher.Until(`document.querySelector(".tally") && !document.querySelector("[data-slot=votes]")`)
	keepPicture(teacher, "poll")
}

func TestPicturesOfEmbedding(t *testing.T) {
	p := browser.NewServer(t).Open(t, "/?stage&pace=full")
	p.Do(chromedp.EmulateViewport(1100, 760))
	p.Click("[data-embed=stage]")
	p.Until(`document.querySelector("#embed-preview iframe").contentDocument.querySelector("[data-finished=true]")`)
	keepPicture(p, "embed")
}
