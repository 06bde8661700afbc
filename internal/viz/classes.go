package viz

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/linalg"
	"gradlab/internal/predict"
)

// chances returns the probability that a row is of each class.
func (b *Board) chances(p predict.Posterior, row int) []float64 {
	if b.Model.Fields == 1 {
		return []float64{1 - p.Response[row], p.Response[row]}
	}
	chances := make([]float64, b.Model.Fields)
	for class := range chances {
		chances[class] = p.Response[class*len(b.Data.Y)+row]
	}
	return chances
}

func (b *Board) className(class int) string {
	if b.Data.Classes != nil {
		return b.Data.Classes[class]
	}
	return fmt.Sprintf("%s = %d", b.Data.ResponseName, class)
}

var classColours = []Colour{{"#1f6db5", "#6db3f2"}, {"#c75c00", "#ffa552"}}

func (b *Board) probabilitiesByClass(p predict.Posterior) Figure {
	const goldenRatio = 0.6180339887498949 // its multiples spread the dots evenly, and the same way in every frame
	classes := max(2, b.Model.Fields)
	f := Figure{
		X: Axis{Title: "predicted probability of the observed class", Min: -0.01, Max: 1.01},
		Y: Axis{Title: "observed", Min: -0.55, Max: float64(classes) - 0.45},
	}
	if b.Model.Fields == 1 {
		f.X.Title = "predicted probability of " + b.className(1)
		f.add(Mark{Kind: Line, Style: Guide, X: Values{0.5, 0.5}, Y: Values{f.Y.Min, f.Y.Max}})
	}
	dots := make([]Mark, classes)
	for class := range dots {
		dots[class] = Mark{Kind: Points, Style: Style{Colour: classColours[class%2], Width: 2.6, Alpha: 0.6}}
		f.Y.Ticks = append(f.Y.Ticks, Tick{float64(class), shortened(b.className(class))})
	}
	for k, row := range b.someRows() {
		class := int(b.Data.Y[row])
		_, jitter := math.Modf(float64(k) * goldenRatio)
		chance := p.Response[min(class, b.Model.Fields-1)*len(b.Data.Y)+row]
		dots[class].X, dots[class].Y = append(dots[class].X, chance), append(dots[class].Y, float64(class)+0.76*(jitter-0.5))
	}
	f.add(dots...)
	f.Note = b.accuracy(p)
	f.Alt = "Predicted probabilities for each observed class. " + f.Note
	return f
}

// shortened takes letters from the middle of a long name, since such names tend to differ at their ends.
func shortened(label string) string { return shortenedTo(32, label) }

func shortenedTo(most int, label string) string {
	if letters := []rune(label); len(letters) > most {
		return string(letters[:most/2]) + "…" + string(letters[len(letters)-most/2+1:])
	}
	return label
}

func (b *Board) accuracy(p predict.Posterior) string {
	right := 0.0
	for row, y := range b.Data.Y {
		if chances := b.chances(p, row); chances[int(y)] == slices.Max(chances) {
			right++
		}
	}
	return fmt.Sprintf("The likeliest class is the observed one in %.0f%% of these training rows.", 100*right/float64(len(b.Data.Y)))
}

// leastSure shows the images whose likeliest class has the lowest probability.
func (b *Board) leastSure(p predict.Posterior) Figure {
	const across, down, cellWidth, cellHeight, lineHeight = 6, 2, 1.7, 1.85, 0.36
	rows, confidence := linalg.Indices(len(b.Data.Y)), make([]float64, len(b.Data.Y))
	for row := range rows {
		confidence[row] = slices.Max(b.chances(p, row))
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(confidence[i], confidence[j]) })

	f := Figure{X: Axis{Max: across * cellWidth, Hidden: true}, Y: Axis{Max: down * cellHeight, Hidden: true}, Aspect: across * cellWidth / (down * cellHeight)}
	f.Note, f.Alt = "The digits that the model is least sure of: each one's label, and the best guess with its probability.", "The least certain digits:"
	side := b.Data.ImageSide
	for k, row := range rows[:across*down] {
		left, top := (float64(k%across)+0.5)*cellWidth-0.5, float64(down-k/across)*cellHeight
		image := slices.Collect(slices.Chunk(b.Data.Raw.Row(row), side))
		slices.Reverse(image)
		label := "is " + b.className(int(b.Data.Y[row]))
		odds := fmt.Sprintf("%s at %.0f%%", b.className(slices.Index(b.chances(p, row), confidence[row])), 100*confidence[row])
		f.add(Mark{Kind: Heat, X: Values{left, left + 1}, Y: Values{top - 1, top}, Z: slices.Concat(image...), Columns: side, Ramp: []string{"#f4f1ea", "#1b2330"}})
		for _, line := range []Mark{text(left+0.5, top-1.03-lineHeight/2, label, "", Ink), text(left+0.5, top-1.03-1.5*lineHeight, odds, "", Muted)} {
			line.Z = Values{0.95 * lineHeight}
			f.add(line)
		}
		f.Alt += fmt.Sprintf(" one %s (%s);", label, odds)
	}
	return f
}
