package intake

import (
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
)

// setCoordinates gives their roles to a longitude and a latitude, or else to the first pair such as east and north.
func (b *builder) setCoordinates(columns []*table.Column, rows []int) {
	find := func(test func(c *table.Column) bool) int {
		return slices.IndexFunc(columns, func(c *table.Column) bool { return c.Kind == table.Number && !b.isAside(c) && test(c) })
	}
	within := func(c *table.Column, low, high float64) bool {
		return !slices.ContainsFunc(rows, func(i int) bool { return c.Values[i] < low || c.Values[i] > high })
	}
	north := find(func(c *table.Column) bool { return phrase.NameHas(c.Name, "lat latitude") && within(c, -90, 90) })
	east := find(func(c *table.Column) bool {
		return (phrase.NameHas(c.Name, "longitude lon lng") || (north >= 0 && phrase.NameHas(c.Name, "long"))) && within(c, -180, 360)
	})
	if east >= 0 && east != north {
		b.setLongitude(&b.Sources[east], columns[east], rows)
		if north >= 0 {
			b.Sources[north].Role = datasets.Latitude
		}
		return
	}
	partners := map[string]string{"x": "y", "xcoord": "ycoord", "east": "north", "easting": "northing", "eastings": "northings"}
	for east, c := range columns {
		words := phrase.WordsOf(c.Name)
		at := slices.IndexFunc(words, func(word string) bool { return partners[word] != "" })
		if at < 0 || c.Kind != table.Number || b.isAside(c) || strings.ContainsAny(c.Name, "0123456789") {
			continue
		}
		words[at] = partners[words[at]]
		if north := find(func(c *table.Column) bool { return slices.Equal(phrase.WordsOf(c.Name), words) }); north >= 0 {
			b.Sources[east].Role, b.Sources[north].Role = datasets.Coordinate, datasets.Coordinate
			return
		}
	}
}

// setLongitude cuts the circle in the widest gap between the rows.
func (b *builder) setLongitude(source *datasets.Source, c *table.Column, rows []int) {
	// With no gap as wide as this, a cut anywhere would part neighbours.
	const wide = 90
	var values []float64
	for _, i := range rows {
		values = append(values, c.Values[i])
	}
	lowest := slices.Min(values)
	for i, v := range values {
		values[i] = lowest + math.Mod(v-lowest, 360)
	}
	slices.Sort(values)
	widest := 360 - (values[len(values)-1] - lowest)
	source.Role, source.West = datasets.Longitude, lowest-widest/2
	for i := range values[1:] {
		if gap := values[i+1] - values[i]; gap > widest {
			widest, source.West = gap, values[i]+gap/2
		}
	}
	switch {
	case widest < wide:
		source.Role = datasets.WholeLongitude
		b.note("%.60q is a longitude that goes all the way round, so distances are taken on a globe.", c.Name)
	case source.West > lowest:
		b.note("%.60q is a longitude that wraps round, so rows on both sides of the wrap are neighbours.", c.Name)
	}
}
