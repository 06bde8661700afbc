package export

import (
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdf mends two faults of gonum's PDF canvas: it draws images upside down, and it takes a colour's
// premultiplied channels for plain ones, which darkens everything translucent.
type pdf struct{ *vgpdf.Canvas }

func (c pdf) DrawImage(rect vg.Rectangle, img image.Image) {
	bounds := img.Bounds()
	flipped := image.NewNRGBA(bounds)
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			flipped.Set(x, bounds.Dy()-1-y, img.At(x, y))
		}
	}
	c.SetColor(color.Black) // or the image takes the transparency of the last colour
	c.Canvas.DrawImage(rect, flipped)
}

func (c pdf) SetColor(given color.Color) {
	if plain, ok := given.(color.NRGBA); ok {
		given = color.RGBA(plain)
	}
	c.Canvas.SetColor(given)
}
