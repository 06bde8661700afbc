package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/alecthomas/kong"
)

// examples go by the words that name a command. Each line has a tab before what it does.
var examples = map[string]string{
	"gradlab": `
gradlab serve	open the dashboard at http://localhost:8080
gradlab run --dataset pima --samplers mgrad,pcn	race two samplers in the terminal
gradlab example > crash.csv	get a table to try
gradlab run --data crash.csv --posterior fit.csv	fit a model to a table`,
	"gradlab run": `
gradlab run --dataset pima --samplers mgrad,nuts --chains 4	a race
gradlab run --dataset motorcycle --report race.html	with its plots
gradlab run --data crash.csv --holdout 0.2	how well a table is predicted
gradlab run --dataset pima --likelihood probit.py	your own likelihood
gradlab run --dataset pima --outside stan	beside another program's draws
gradlab run --data crash.csv --predict new.csv --predictions out.csv`,
	"gradlab target": `
gradlab target --dataset heart --out heart	for a sampler in NumPy, JAX or Stan
gradlab target --data crash.csv --out crash	the model that gradlab run fits`,
	"gradlab check": `
gradlab check barker.py	exits with 0 only if no fault is found
gradlab check barker.py --json	for a program that marks exercises`,
	"gradlab diagnose": `
gradlab run --dataset ripley --samplers mgrad --chains 4 --out draws
gradlab diagnose draws/mgrad.csv	or the files of Stan, ArviZ or JAGS`,
	"gradlab watch": `
gradlab watch output	a folder that Stan, or any program, is writing to
gradlab watch 'chains/run-*.csv' --addr 127.0.0.1:9000	quoted, so that files that come later match too`,
	"gradlab reproduce": `
gradlab reproduce --quick	in a minute or two
gradlab reproduce --datasets heart --out figures	one table
gradlab reproduce --quick --parts theta --csv	another, for a spreadsheet`,
	"gradlab mark": `
gradlab mark handed-in --out marks.csv	a folder, against gradlab's own lessons
gradlab mark week3.zip --lessons mine --only week3 --out marks.csv	against yours`,
	"gradlab serve": `
gradlab serve	for you alone, at http://localhost:8080
gradlab serve --classroom --addr 0.0.0.0:8080	for a class, with a join code`,
	"gradlab lessons": `
gradlab lessons copy mine step	a built-in lesson's file, in the folder mine
gradlab lessons pictures	what a lesson can show
gradlab lessons check mine	then: gradlab serve --lessons mine`,
	"gradlab worker": `
gradlab worker --nats nats://localhost:4222	beside a server that has the same --nats`,
	"gradlab example": `
gradlab example > crash.csv`,
	"gradlab completion": `
eval "$(gradlab completion bash)"	in ~/.bashrc
eval "$(gradlab completion zsh)"	in ~/.zshrc
gradlab completion fish | source	in ~/.config/fish/config.fish`,
	"web": `
web	for you alone, at http://localhost:8080
web --classroom --addr 0.0.0.0:8080	for a class, with a join code`,
}

// printHelp leads with examples, since the flags are many.
func printHelp(options kong.HelpOptions, ctx *kong.Context) error {
	command := ctx.Model.Name
	if selected := ctx.Selected(); selected != nil {
		command += " " + strings.Fields(selected.Path())[0]
	}
	table := tabwriter.NewWriter(ctx.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "Examples:", strings.NewReplacer("\n", "\n  ", "\t", "\t# ").Replace(examples[command]), "\n\n")
	if err := table.Flush(); err != nil {
		return err
	}
	return kong.DefaultHelpPrinter(options, ctx)
}
