package intake_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

// guess reads a file without choosing a model.
func guess(content string, recipe intake.Recipe) (*datasets.Dataset, error) {
	read, err := table.ReadWithin(turn.Budget{}, []byte(content), recipe.Options, recipe.Columns()...)
	if err != nil {
		return nil, err
	}
	data, _, err := fit.Read(0, read, "pasted.csv", recipe)
	return data, err
}

// sketch is guess for a file that must be readable.
func sketch(t *testing.T, content string, recipe intake.Recipe) *datasets.Dataset {
	t.Helper()
	return testkit.Must(guess(content, recipe))(t)
}

// build is sketch, and then the choice of the model.
func build(t *testing.T, content string, recipe intake.Recipe) *datasets.Dataset {
	t.Helper()
	return testkit.Must(choice.Choose(sketch(t, content, recipe), turn.Budget{}))(t)
}

// lines takes rows with spaces between them.
func lines(rows string) string { return strings.ReplaceAll(rows, " ", "\n") }

func TestLabelsBecomeZeroAndOneAndItSaysWhich(t *testing.T) {
	for _, pair := range [][2]string{{"0", "1"}, {"-1", "+1"}, {"1", "2"}, {"no", "yes"}, {"FALSE", "TRUE"}, {"benign", "malignant"}, {"no", "maybe"}} {
		data := build(t, lines(fmt.Sprintf("x,Y 1,%[2]s 2,%[1]s 3,%[2]s", pair[0], pair[1])), intake.Recipe{Response: "y"})
		if said := fmt.Sprintf("%q became 1", pair[1]); data.Likelihood != "logistic" || !slices.Equal(data.Y, []float64{1, 0, 1}) || !strings.Contains(fmt.Sprint(data.Notes), said) {
			t.Errorf("%v gave %s, %v, %q", pair, data.Likelihood, data.Y, data.Notes)
		}
	}
	for rows, want := range map[string]float64{"x,y 1,yes 2,Yes": 1, "x,y 1,0 2,0": 0, "x,y 1,-1 2,-1": 0} {
		if data := build(t, lines(rows), intake.Recipe{Likelihood: "logistic"}); !slices.Equal(data.Y, []float64{want, want}) {
			t.Errorf("%s gave %v", rows, data.Y)
		}
	}
	if data := build(t, lines("x,y 1,a 2,b"), intake.Recipe{Positive: "A"}); data.Y[0] != 1 {
		t.Errorf("the chosen label became %v", data.Y[0])
	}
}

func TestANewBinaryLikelihoodGetsLabelsToo(t *testing.T) {
	listed, added := model.Families, model.FamilyNamed("logistic")
	added.Name = "added"
	model.Families = append(slices.Clone(listed), added)
	t.Cleanup(func() { model.Families = listed })
	data := build(t, lines("x,y 1,a 2,b"), intake.Recipe{Likelihood: "added", Positive: "a"})
	if data.Likelihood != "added" || !slices.Equal(data.Y, []float64{1, 0}) {
		t.Errorf("got %s, %v", data.Likelihood, data.Y)
	}
}

func TestNothingIsDroppedOrRetypedSilently(t *testing.T) {
	data := build(t, lines(",id,size,kind,day,same,price 1,7,10,a,2020-01-01,5,1.5 2,8,NA,b,2020-01-02,5,2 3,9,30,b,2020-01-03,5, 4,1,20,b.,2020-01-04,5,9"), intake.Recipe{})
	testkit.ExpectText(t, "the notes", strings.Join(data.Notes, "\n"),
		`response is "price"`, "row names", `"id" looks like`, "1 row (row 3) has a missing input, in \"size\"", "1 row (row 4) has no response",
		`3 indicator columns: "a", "b", "b.".`, "days since 1970", `"same" is constant`, "read as measurements", "look alike")
	if !slices.Equal(data.Rows, []int{2, 5}) || !slices.Equal(data.Unobserved.Raw.Row(0), []float64{30, 0, 1, 0, 18264, 5}) {
		t.Errorf("rows %v, and to be predicted %v", data.Rows, data.Unobserved.Raw.Row(0))
	}
}

func TestWrongResponsesNameTheRow(t *testing.T) {
	for _, c := range []struct {
		rows   string
		recipe intake.Recipe
		want   string
	}{
		{"x,y 1,3 2,-1", intake.Recipe{Likelihood: "poisson"}, `row 3, column "y": a count`},
		{"x,y 1,3 2,2.5", intake.Recipe{Likelihood: "poisson"}, `row 3, column "y": a count`},
		{"x,y 1,maybe 2,no 3,yes 4,no 5,yes", intake.Recipe{Likelihood: "logistic"}, `row 2, column "y": "maybe" is a third label`},
		{"x,y 1,1 2,0 3,2", intake.Recipe{Likelihood: "logistic"}, `row 4, column "y"`},
		{"x,y 1,1 2,oops 3,2", intake.Recipe{}, `row 3, column "y": "oops"`},
		{"x,y 1,a 2,b", intake.Recipe{Likelihood: "gaussian"}, `row 2, column "y": "a" is not a number`},
		{"x,t,y 1,2,3 2,0,1", intake.Recipe{Exposure: "t"}, `row 3, column "t": an exposure`},
		{"x,y 1,1", intake.Recipe{Response: "z"}, `no column is named "z"; the columns are "x", "y"`},
		{"x,y 1,1", intake.Recipe{Inputs: []string{"y"}}, "used twice"},
		{"x,y 1, 2,", intake.Recipe{}, `response: "y" is empty`},
		{"y 1 2", intake.Recipe{}, "no column is left"},
	} {
		_, err := guess(lines(c.rows), c.recipe)
		testkit.ExpectError(t, c.rows, err, c.want)
	}
}

func TestDefaultsFitWhateverTheUnits(t *testing.T) {
	for _, c := range []struct{ centre, scale, inputScale float64 }{{0, 1, 1}, {450000, 90000, 300}, {0, 1e-9, 1e-6}, {1e6, 1, 1}} {
		for _, raw := range []bool{false, true} {
			rng, rows, truth := rand.New(rand.NewPCG(1, 2)), "x,y", make([]float64, 120)
			for i := range truth {
				truth[i] = c.centre + c.scale*math.Sin(float64(i)/6)
				rows += fmt.Sprintf(" %v,%v", c.inputScale*float64(i), truth[i]+0.2*c.scale*rng.NormFloat64())
			}
			data := build(t, lines(rows), intake.Recipe{RawInputs: raw})
			draft := testkit.Must(plan.Check(plan.Spec{Samplers: []plan.SamplerSpec{{Name: "mgrad"}}}, data))(t)
			mean, _ := testkit.ExactRegression(t, draft.Problem, 1)
			// The fit must be closer to the truth than half the noise, and the noise's sd right to a third.
			if miss := floats.Distance(mean, truth, 2) / math.Sqrt(120) / c.scale; !(miss < 0.1) || !testkit.Near(math.Sqrt(data.Parameters["noise"])/c.scale, 0.2, 0.07) {
				t.Errorf("%+v, raw %v: off by %v of the scale. %s", c, raw, miss, plan.Describe(data, draft.Spec))
			}
		}
	}
}

func TestAnOutlyingCountIsPointedOut(t *testing.T) {
	data := build(t, lines("x,y 1,0 2,3 3,1000000"), intake.Recipe{})
	testkit.ExpectText(t, "the notes", fmt.Sprint(data.Notes), "1000000, is far above")
}

func TestPointsAreCountedOnAGrid(t *testing.T) {
	data := build(t, lines("east,north 0,0 0.1,1 10,20 10,0"), intake.Recipe{Grid: 2})
	if !slices.Equal(data.Y, []float64{2, 0, 1, 1}) || data.Likelihood != "poisson" || data.Exposure[0] != 0.25 {
		t.Errorf("counts %v", data.Y)
	}
}

func TestAFileWithoutAHeaderTakesABuiltInsSettings(t *testing.T) {
	rows := strings.Repeat("1 22.08 11.46 2 4 4 1.585 0 0 0 1 2 100 1213 0\n0 3 7 2 8 4 0.1 0 0 0 0 2 160 1 1\n", 2)
	data := sketch(t, rows, intake.Recipe{Settings: "australian"})
	if !slices.Equal(data.Y, []float64{0, 1, 0, 1}) || !testkit.Near(2*math.Log(data.Terms[0].Lengthscale), 3.5178428, 1e-9) {
		t.Errorf("got %+v", data)
	}
}

func TestADataSetKeepsTheNameThatLinksAndStoredRunsKnowItBy(t *testing.T) {
	if data := build(t, lines("x,kind,y 1,a,2.5 2,b,3 3,a,1 4,b,0.5 5,a, "), intake.Recipe{}); data.Name != "data-a544f27dac12" {
		t.Errorf("got %+v", data)
	}
	if fields := reflect.TypeFor[intake.Recipe]().NumField() + reflect.TypeFor[table.Options]().NumField(); fields != 20 {
		t.Error("a recipe has a new field; put it in its fingerprint")
	}
}

func TestBuiltInFilesLoadAsAUsersCopyOfThemIsRead(t *testing.T) {
	for _, info := range datasets.Catalogue {
		if !info.TakesRows() || info.Needs != "" {
			continue
		}
		file := testkit.Must(os.ReadFile("../files/" + info.Name + ".csv"))(t)
		read := testkit.Must(intake.WithSettings(info, testkit.Must(table.Read(bytes.NewReader(file), table.Options{}))(t)))(t)
		if !reflect.DeepEqual(read, testkit.Must(datasets.Load(info.Name))(t)) {
			t.Errorf("%s differs", info.Name)
		}
	}
}
