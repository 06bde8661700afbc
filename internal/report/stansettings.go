package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
)

// The version of CmdStan whose layout the files follow.
const stanMajor, stanMinor, stanPatch = "2", "36", "0"

// stanSettings has what readers of CmdStan's files look for. It leaves out the label, which they could take for a keyword.
const stanSettings = `# stan_version_major = ` + stanMajor + `
# stan_version_minor = ` + stanMinor + `
# stan_version_patch = ` + stanPatch + `
# model = gradlab
# method = sample (Default)
#   sample
#     num_samples = %d
#     num_warmup = %d
#     save_warmup = 0 (Default)
#     thin = 1 (Default)
#     algorithm = %s
#     engine = gradlab
#     max_depth = %d
#     metric = %s
# id = %d
# random
#   seed = %d
`

func (c stanChain) writeSettings(out io.Writer, metric string) {
	fmt.Fprintf(out, stanSettings, c.Kept(), c.BurnIn, c.Entry.Sampler.Name, c.MaxDepth(), metric, c.id, c.Seed)
}

// writeAdaptation gives the δ of the draws. A chain that was stopped in burn-in has none yet.
func (c stanChain) writeAdaptation(out io.Writer) {
	state := c.log.State()
	if state.Iteration < c.BurnIn {
		return
	}
	fmt.Fprintln(out, "# Adaptation terminated")
	if c.HasDelta() {
		fmt.Fprintf(out, "# Step size = %v\n", state.Learnt.Delta)
	}
}

// stanTimes has no exponents, which CmdStanPy would misread.
const stanTimes = "# \n" +
	"#  Elapsed Time: %.6f seconds (Warm-up)\n" +
	"#                %.6f seconds (Sampling)\n" +
	"#                %.6f seconds (Total)\n" +
	"# \n"

// writeTimes gives the chain's computing time. Where another program reported none it is 0, since CmdStanPy needs a number.
func (c stanChain) writeTimes(out io.Writer) {
	state := c.log.State()
	if math.IsNaN(state.Seconds) {
		state.Seconds, state.BurnInSeconds = 0, 0
	}
	fmt.Fprintf(out, stanTimes, state.BurnInSeconds, max(0, state.Seconds-state.BurnInSeconds), state.Seconds)
}

// writeConfig repeats the settings in the layout of CmdStan's save_cmdstan_config.
func (c stanChain) writeConfig(out io.Writer) error {
	type object = map[string]any
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(object{
		"stan_major_version": stanMajor,
		"stan_minor_version": stanMinor,
		"stan_patch_version": stanPatch,
		"model_name":         "gradlab",
		"method": object{
			"value": "sample",
			"sample": object{
				"num_samples": c.Kept(),
				"num_warmup":  c.BurnIn,
				"save_warmup": false,
				"thin":        1,
				"algorithm":   object{"value": c.Entry.Sampler.Name},
				"max_depth":   c.MaxDepth(),
				"num_chains":  1,
			},
		},
		"id":     c.id,
		"random": object{"seed": c.Seed},
		"output": object{"file": c.stem() + ".csv"},
	})
}
