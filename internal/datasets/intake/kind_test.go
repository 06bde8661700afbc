package intake_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
)

func TestSmallWholeNumbersTakeTheSaferReading(t *testing.T) {
	for _, c := range []struct {
		name string
		// counts has the number of rows with each value, from 0.
		counts []int
		want   string
	}{
		{"y", []int{20, 20, 20}, "softmax"},
		{"y", []int{80, 15, 5}, "softmax"},
		{"visits", []int{80, 15, 5}, "poisson"},
		{"y", []int{0, 9, 12, 30, 20, 4}, "softmax"},
		{"y", []int{12, 12, 12, 12}, "softmax"},
		{"y", []int{30, 36, 22, 9, 3, 1}, "poisson"},
		{"y", []int{600, 300, 80, 14, 2}, "poisson"},
		{"species", []int{30, 36, 22, 9, 3, 1}, "softmax"},
		{"rating", []int{1, 2, 3, 5, 8, 9, 9, 8, 5, 3, 1}, "gaussian"},
		{"y", []int{0, 0, 0, 5, 20, 30, 9, 2}, "gaussian"},
		{"y", []int{1, 1, 0, 1}, "poisson"},
	} {
		rows := "x," + c.name
		for value, count := range c.counts {
			rows += strings.Repeat(fmt.Sprintf(" %d.5,%[1]d", value), count)
		}
		data := sketch(t, lines(rows), intake.Recipe{})
		if unsure := strings.Contains(fmt.Sprint(data.Notes), "poisson as counts"); data.Likelihood != c.want || unsure != (c.want == "softmax" || c.name == "rating") {
			t.Errorf("%s with %v is %s: %q", c.name, c.counts, data.Likelihood, data.Notes)
		}
	}
}

func TestInputsGetTheirRolesByNameAndValue(t *testing.T) {
	const east, north = "170 175 179 -179 -175 -170", "1 2 3 4 5 7"
	for _, c := range []struct {
		header, first string
		want          [2]datasets.Role
	}{
		{"patientId,dose", "11 12 13 14 15 19", [2]datasets.Role{datasets.Aside}},
		{"subject_no,dose", "11 12 13 14 15 19", [2]datasets.Role{datasets.Aside}},
		{"site_id,dose", "1 1 2 2 3 3", [2]datasets.Role{}},
		{"humidity,dose", "11 12 13 14 15 19", [2]datasets.Role{}},
		{"price_index,dose", "11 12 13 14 15 19", [2]datasets.Role{}},
		{"Long,Lat", east, [2]datasets.Role{datasets.Longitude, datasets.Latitude}},
		{"long,wide", east, [2]datasets.Role{}},
		{"lon,lat", "0 60 120 180 240 300", [2]datasets.Role{datasets.WholeLongitude, datasets.Latitude}},
		{"utm_x,utm_y", east, [2]datasets.Role{datasets.Coordinate, datasets.Coordinate}},
		{"x1,y1", east, [2]datasets.Role{}},
	} {
		rows := c.header + ",response"
		for i, first := range strings.Fields(c.first) {
			rows += fmt.Sprintf(" %s,%s,%d.5", first, strings.Fields(north)[i], i)
		}
		data := sketch(t, lines(rows), intake.Recipe{})
		if got := [2]datasets.Role{data.Sources[0].Role, data.Sources[1].Role}; got != c.want {
			t.Errorf("%s has the roles %q", c.header, got)
		}
		if scaled := data.Scaled.Transposed().Row(0); c.want[0] == datasets.Longitude && !slices.IsSorted(scaled) {
			t.Errorf("going east across the date line, the kernel sees %v", scaled)
		}
	}
}
