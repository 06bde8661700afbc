// Command simulate rewrites the simulated data sets. From the repository's root:
//
//	go run ./internal/datasets/sources/simulate
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

const seed = 1

func main() {
	for _, noise := range []float64{1, 0.1, 0.01} {
		regression(noise)
	}
	cox()
}

func save(name, content string) {
	if err := os.WriteFile("internal/datasets/files/"+name+".csv", []byte(content), 0o644); err != nil {
		log.Fatal(err)
	}
}

func regression(noise float64) {
	name := fmt.Sprint("regression-", noise)
	source, errors := random.New(seed, name, 0), make([]float64, 1001)
	source.Normals(errors)
	var table strings.Builder
	table.WriteString("s,y,truth\n")
	for i, e := range errors {
		s := float64(i) / 250
		truth := math.Sin(2*math.Pi*s) + math.Cos(2.5*math.Pi*s)
		fmt.Fprintf(&table, "%g,%.6f,%.6f\n", s, truth+math.Sqrt(noise)*e, truth)
	}
	save(name, table.String())
}

// field draws x = C^½ η. Unlike U√γ η, that does not depend on which eigenvectors were found.
func field(side int, source *random.Source) []float64 {
	inputs := linalg.NewDense(side*side, 2)
	for cell := range inputs.Rows {
		copy(inputs.Row(cell), []float64{float64(cell/side) / float64(side-1), float64(cell%side) / float64(side-1)})
	}
	exponential := model.NewCovariance(model.Term{Kernel: model.Exponential, Lengthscale: 64.0 / 33, Variance: 1.91})
	m, err := model.New(model.Problem{
		Inputs: inputs, Covariance: exponential, Family: model.FamilyNamed("gaussian"),
		Observations: model.Observations{Y: make([]float64, inputs.Rows), Parameters: map[string]float64{model.Noise.Name: 1}},
	}, model.Decompose)
	if err != nil {
		log.Fatal(err)
	}
	target := m.NewUnrotatedEvaluator(nil)
	p := target.NewPoint()
	source.Normals(p.X)
	target.Project([][]float64{p.W}, [][]float64{p.X})
	for i, gamma := range m.Gamma {
		p.W[i] *= math.Sqrt(gamma)
	}
	target.Lift([][]float64{p.X}, [][]float64{p.W})
	return p.X
}

// cox writes counts on the 64 × 64 grid, and their sums over 2 × 2 blocks beside the field's means.
func cox() {
	const side = 64
	source := random.New(seed, "cox", 0)
	x, counts := field(side, &source), make([]float64, side*side)
	for cell := range counts {
		expected := math.Exp(x[cell]+math.Log(126)-1.91/2) / (side * side)
		counts[cell] = distuv.Poisson{Lambda: expected, Src: &source}.Rand()
	}
	for _, block := range []int{1, 2} {
		var table strings.Builder
		table.WriteString("i,j,y,truth\n")
		coarse := side / block
		for cell := range coarse * coarse {
			i, j, count, truth := cell/coarse, cell%coarse, 0.0, 0.0
			for k := range block * block {
				fine := (i*block+k/block)*side + j*block + k%block
				count += counts[fine]
				truth += x[fine] / float64(block*block)
			}
			fmt.Fprintf(&table, "%d,%d,%g,%.4f\n", i, j, count, truth)
		}
		save(fmt.Sprint("cox-", coarse), table.String())
	}
}
