// Command subject times the parts of gradlab's work that ../peers compares. It does one job on a spec, and prints JSON.
//
//	subject setup|sample|reach|diagnose|bandwidth SPEC
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"gradlab/internal/engine/model"
	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/race"
)

type report = map[string]any

var jobs = map[string]func(*host.Manager, *plan.Draft) report{
	"setup": setup, "sample": sample, "reach": reach, "diagnose": diagnose, "bandwidth": bandwidth,
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	if len(os.Args) != 3 || jobs[os.Args[1]] == nil {
		log.Fatal("usage: subject setup|sample|reach|diagnose|bandwidth SPEC")
	}
	spec := must(plan.ParseSpec([]byte(os.Args[2])))
	manager := host.NewManager(host.Config{})
	draft := must(plan.Check(spec, nil))
	must(manager.Prepare(context.Background(), draft)) // so that no job's time includes decomposing the prior
	if path := os.Getenv("CPU_PROFILE"); path != "" {
		must(0, pprof.StartCPUProfile(must(os.Create(path))))
	}
	result := jobs[os.Args[1]](manager, draft)
	pprof.StopCPUProfile()
	result["kernels"], result["peak_bytes"] = linalg.InstructionSet(), peakMemory()
	must(0, json.NewEncoder(os.Stdout).Encode(result))
}

// peakMemory is the most that the process has had resident, on Linux.
func peakMemory() (bytes int) {
	status, _ := os.ReadFile("/proc/self/status")
	if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
		must(fmt.Sscan(rest, &bytes))
	}
	return bytes << 10
}

func seconds(work func()) float64 {
	began := time.Now()
	work()
	return time.Since(began).Seconds()
}

// setup includes evaluating the kernel, which the peer's time leaves out.
func setup(_ *host.Manager, draft *plan.Draft) report {
	return report{"seconds": seconds(func() { must(model.New(draft.Problem, model.Decompose)) })}
}

func run(manager *host.Manager, draft *plan.Draft, depth race.Depth) (r *host.Run, took float64) {
	took = seconds(func() {
		r = must(manager.Start(context.Background(), draft, host.Options{Depth: depth}))
		<-r.Finished()
	})
	must(r.Wait(context.Background()))
	return r, took
}

// sample is the wall time of the product's own path: scheduling, iterations and storing every draw.
func sample(manager *host.Manager, draft *plan.Draft) report {
	r, took := run(manager, draft, race.NoAnalysis)
	return report{"seconds": took, "acceptance": r.Analysis.Samplers[0].Standing().Acceptance}
}

// reach is the wall time of a run with until_ess, which includes the diagnostics that tell it when to stop.
func reach(manager *host.Manager, draft *plan.Draft) report {
	r, took := run(manager, draft, race.FullAnalysis)
	figures := r.Analysis.Samplers[0].Standing().SamplerResult
	return report{
		"seconds": took, "sampling_seconds": figures.Seconds, "draws": figures.Draws, "ess": figures.ESSMin,
	}
}

func diagnose(manager *host.Manager, draft *plan.Draft) report {
	r, sampling := run(manager, draft, race.NoAnalysis)
	var scratch judge.Scratch
	do := func(jobs []judge.Task) float64 {
		return seconds(func() {
			for _, job := range jobs {
				must(0, job(&scratch))
			}
		})
	}
	first, rest := r.Analysis.Samplers[0].Analyse(false)
	ranking := do(first)
	return report{"sampling_seconds": sampling, "ranking_seconds": ranking, "seconds": ranking + do(rest)}
}

// bandwidth reads an array the size of the prior's basis over and over, doing next to nothing with it.
func bandwidth(manager *host.Manager, draft *plan.Draft) report {
	const width = 256
	basisBytes := must(manager.Prepare(context.Background(), draft)).Model.Prior.Bytes()
	rates := report{"basis_bytes": basisBytes}
	for name, bytes := range map[string]int{"same_size": basisBytes, "main_memory": 1 << 30} {
		array := linalg.NewMatrix[float32](bytes/4/width&^15, width)
		copy(array.Data, slices.Repeat([]float32{1}, len(array.Data))) // untouched pages would all be one page
		sums, ones, passes := linalg.NewMatrix[float32](1, width), linalg.AsRow(array.Row(0)[:16]), max(3, 4<<30/bytes)
		rates[name] = float64(passes*array.Bytes()) / seconds(func() {
			for range passes {
				for top := 0; top < array.Rows; top += 16 {
					linalg.MulAddStreaming(sums, ones, array.RowRange(top, top+16))
				}
			}
		})
	}
	return rates
}
