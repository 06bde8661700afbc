package intake_test

import (
	"bytes"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
)

func TestARebuiltTableGivesTheSameRows(t *testing.T) {
	content := "patient_id;month;\"kind, of\";code;x;n;k;sick;grade;when;y\n"
	for i := range 24 {
		y := fmt.Sprint(i, ",25")
		if i == 7 {
			y = ""
		}
		content += fmt.Sprintf("%d;%s %d;%s;%d;%d,5;%d;%d;%s;%s;2024-02-%02d 10:30;%s\n", 100+i, []string{"Jan", "Jul"}[i%2], 2000+i/2,
			[]string{"a", "=b", "c d"}[i%3], i%2, i*7%11, 10+i, i%5, []string{"yes", "no"}[i%2], []string{"low", "mid", "top"}[i%3], i+1, y)
	}
	read := func(content []byte, recipe intake.Recipe) *datasets.Dataset {
		data, _, err := intake.Rows(0, testkit.Must(table.Read(bytes.NewReader(content), recipe.Options))(t), "t.csv", recipe)
		return testkit.Must(data, err)(t)
	}
	for _, query := range []string{
		"text=code&holdout=0.25", "response=k&exposure=n&raw_inputs=1", "response=k&trials=n", "response=sick&positive=no", "response=grade",
		"response=when", "grid=4&input=x&input=n&window=box", "input=x&own=1", "settings=ripley",
	} {
		recipe := testkit.Must(intake.RecipeOf(testkit.Must(url.ParseQuery(query))(t)))(t)
		if strings.Contains(query, "own") {
			recipe.Covariance = &intake.File{Name: "c.csv", Content: []byte("low,mid,top\n2,1,0\n1,2,1\n0,1,2\n")}
		}
		original := content
		if recipe.Settings != "" {
			original = "a,b,y\n1,2.5,0\n2,1,1\n3,4,1\n"
		}
		was := read([]byte(original), recipe)
		file, recipe, err := intake.Rebuild(was)
		again := testkit.Must(intake.RecipeOf(testkit.Must(recipe, err)(t).Fields()))(t)
		again.Covariance = recipe.Covariance
		rowsOf := func(d *datasets.Dataset) string {
			return fmt.Sprint(d.InputNames, d.Sources, d.Scaled, d.Raw, d.Y, d.Exposure, d.Classes, d.DatedResponse, d.Unobserved, d.Table, d.Window, d.Likelihood)
		}
		if got, want := rowsOf(read(file.Content, again)), rowsOf(was); got != want {
			t.Errorf("%s gives\n%.900s\nand gave\n%.900s", query, got, want)
		}
	}
}
