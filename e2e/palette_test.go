//go:build pictures

package e2e

import (
	"cmp"
	"image"
	"image/color"
	"image/gif"
	"maps"
	"slices"
)

// palette has the commonest colours of some screenshots, which are flat enough to need no dithering. Its first is transparent.
type palette struct {
	colours color.Palette
	nearest map[color.RGBA]uint8
}

func pixelAt(shot image.Image, x, y int) color.RGBA {
	return color.RGBAModel.Convert(shot.At(x, y)).(color.RGBA)
}

func paletteOf(shots ...image.Image) palette {
	counts := map[color.RGBA]int{}
	for _, shot := range shots {
		for y := range shot.Bounds().Dy() {
			for x := range shot.Bounds().Dx() {
				counts[pixelAt(shot, x, y)]++
			}
		}
	}
	p, taken := palette{color.Palette{color.Transparent}, map[color.RGBA]uint8{}}, map[color.RGBA]bool{}
	for rank, c := range slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return cmp.Compare(counts[b], counts[a]) }) {
		// Beyond the page's own colours, each must differ from those before, or greys would take all the room.
		if coarse := (color.RGBA{R: c.R >> 4, G: c.G >> 4, B: c.B >> 4}); len(p.colours) < 256 && (rank < 16 || !taken[coarse]) {
			p.colours, taken[coarse] = append(p.colours, c), true
		}
	}
	return p
}

// reduce leaves transparent what is the same in the shot before, which may be nil.
func (p palette) reduce(shot, before image.Image) *image.Paletted {
	reduced := image.NewPaletted(shot.Bounds(), p.colours)
	for y := range shot.Bounds().Dy() {
		for x := range shot.Bounds().Dx() {
			c := pixelAt(shot, x, y)
			if before != nil && c == pixelAt(before, x, y) {
				continue
			}
			if _, known := p.nearest[c]; !known {
				p.nearest[c] = uint8(1 + p.colours[1:].Index(c))
			}
			reduced.SetColorIndex(x, y, p.nearest[c])
		}
	}
	return reduced
}

func animation(shots []image.Image) *gif.GIF {
	const hundredthsEach, hundredthsAtEnd = 16, 250
	p, film := paletteOf(shots[len(shots)/2], shots[len(shots)-1]), &gif.GIF{}
	var before image.Image
	for _, shot := range shots {
		film.Image, film.Delay, before = append(film.Image, p.reduce(shot, before)), append(film.Delay, hundredthsEach), shot
	}
	film.Delay[len(shots)-1] = hundredthsAtEnd
	return film
}
