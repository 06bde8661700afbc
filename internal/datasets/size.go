package datasets

import (
	"slices"
	"strings"
)

// Bytes is the memory that a Compact data set holds. Rows are padded to 16 inputs, so a narrow table takes many times its file.
// So can text, since every indicator's name repeats that of its column.
func (d *Dataset) Bytes() int {
	const fixed, perNumber, perText = 1024, 8, 16
	numbers := len(d.Y) + len(d.Exposure) + len(d.Truth) + len(d.Rows) + len(d.Unobserved.Rows) + len(d.Centre) + len(d.Spread)
	numbers += len(d.Unobserved.Y) + len(d.Unobserved.Exposure) + len(d.Terms)*len(d.Centre)
	numbers += len(d.Labels)*len(d.Y) + len(d.Columns)*(len(d.Y)+len(d.Unobserved.Rows))
	bytes := fixed + d.Table.Bytes() + d.Raw.Bytes() + d.Scaled.Bytes() + d.Unobserved.Raw.Bytes() + perNumber*numbers
	d.eachText(func(text *string) { bytes += perText + len(*text) })
	return bytes
}

// eachText visits the text that a user's file or request can make long.
func (d *Dataset) eachText(visit func(*string)) {
	for _, text := range []*string{&d.FileName, &d.Description, &d.ResponseName, &d.Flags, &d.ReadWith.Sheet, &d.ExposureName, &d.Asked.Along, &d.Asked.Kernel, &d.Source, &d.Asked.Source} {
		visit(text)
	}
	lists := [][]string{d.InputNames, d.Classes, d.Notes, d.Reasons, d.ReadWith.Text}
	for i := range d.Sources {
		visit(&d.Sources[i].Name)
		lists = append(lists, d.Sources[i].Levels)
	}
	for i := range d.Labels {
		visit(&d.Labels[i].Name)
	}
	for _, list := range lists {
		for i := range list {
			visit(&list[i])
		}
	}
}

// Compact returns an equal data set for keeping. A newly read one has spare room in its lists, and its names and labels
// are slices of its file, which they keep in memory whole.
func (d *Dataset) Compact() *Dataset {
	c := *d
	c.Y, c.Exposure, c.Rows, c.Unobserved.Rows = slices.Clone(d.Y), slices.Clone(d.Exposure), slices.Clone(d.Rows), slices.Clone(d.Unobserved.Rows)
	c.InputNames, c.Classes, c.Notes, c.ReadWith.Text = slices.Clone(d.InputNames), slices.Clone(d.Classes), slices.Clone(d.Notes), slices.Clone(d.ReadWith.Text)
	c.Sources, c.Reasons, c.Labels = slices.Clone(d.Sources), slices.Clone(d.Reasons), slices.Clone(d.Labels)
	c.Unobserved.Y, c.Unobserved.Exposure = slices.Clone(d.Unobserved.Y), slices.Clone(d.Unobserved.Exposure)
	for i := range c.Sources {
		c.Sources[i].Levels = slices.Clone(c.Sources[i].Levels)
	}
	c.eachText(func(text *string) { *text = strings.Clone(*text) })
	return &c
}
