// Package cli is the command line. Results go to standard output; progress and messages to standard error.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"

	"github.com/alecthomas/kong"

	"gradlab/internal/crash"
)

type commands struct {
	versioned
	Run        runCommand        `cmd:"" help:"Run samplers on a data set and rank them."`
	Target     targetCommand     `cmd:"" help:"Write a posterior for other programs: arrays for NumPy, and a Stan program."`
	Check      checkCommand      `cmd:"" help:"Test whether a sampler of your own keeps the posterior."`
	Diagnose   diagnoseCommand   `cmd:"" help:"Compute ESS, R-hat and Monte Carlo error for files of draws."`
	Watch      watchCommand      `cmd:"" help:"Serve the dashboard on files of draws that are still being written."`
	Reproduce  reproduceCommand  `cmd:"" help:"Repeat the paper's experiments, beside its printed figures."`
	Mark       markCommand       `cmd:"" help:"Mark the files of answers that students hand in."`
	Serve      serveCommand      `cmd:"" help:"Serve the dashboard."`
	Lessons    lessonsCommand    `cmd:"" help:"Write lessons of your own: copy ours, and check yours."`
	Worker     workerCommand     `cmd:"" help:"Advance chains for a server, through NATS."`
	Example    exampleCommand    `cmd:"" help:"Print a small table to try: 133 readings from a crash test."`
	Completion completionCommand `cmd:"" help:"Print a script that has a shell complete gradlab's commands."`
}

func newCommands() *commands {
	return &commands{Run: runCommand{modelFlags: newModelFlags()}, Target: targetCommand{modelFlags: newModelFlags()}}
}

type webCommand struct {
	versioned
	serveCommand
}

// versioned gives a program --version.
type versioned struct {
	Version kong.VersionFlag `help:"Print the version."`
}

// release is set by the linker for an archive. Other builds have what the go command stamped.
var release string

func buildStamp() string {
	if info, ok := debug.ReadBuildInfo(); ok && release == "" {
		return info.Main.Version
	}
	return release
}

func version() string {
	return fmt.Sprintf("gradlab %s %s %s/%s", buildStamp(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// console is where a command writes.
type console struct{ out, messages io.Writer }

// Main runs the gradlab command, and returns its exit code.
func Main(args []string, out, messages io.Writer) int {
	if len(args) == 0 && !completing() {
		fmt.Fprintln(messages, `gradlab: needs a command; "gradlab serve" starts the dashboard, and "gradlab --help" lists the others`)
		return 1
	}
	return execute(newCommands(), "gradlab", args, console{out, messages})
}

// Web runs the dashboard alone, and returns its exit code.
func Web(args []string, out, messages io.Writer) int {
	return execute(&webCommand{}, "web", args, console{out, messages})
}

func execute(grammar any, name string, args []string, c console) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C does not wait
	answered := false            // by --help or --version
	parser := kong.Must(grammar, kong.Name(name), kong.Writers(c.out, c.messages), kong.Vars(helpLists()), kong.Vars{"version": version()},
		kong.Help(printHelp), kong.Description("Watch and compare MCMC samplers for latent Gaussian models."),
		kong.Exit(func(int) { answered = true }), kong.WithHyphenPrefixedParameters(true), kong.OptionFunc(mappers),
		kong.Bind(c), kong.BindTo(ctx, (*context.Context)(nil)))
	if completing() {
		_ = offerCompletions(parser) // a message would land in the midst of the line
		return 0
	}
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err == nil {
		err = runUntilInterrupted(ctx, command)
	}
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	if err != nil {
		fmt.Fprintf(c.messages, "%s: %s\n", name, strings.ReplaceAll(err.Error(), "\n", " "))
		if own, ok := errors.AsType[exitError](err); ok {
			return own.status
		}
		return 1
	}
	return 0
}

// exitError ends the program with a status other than 1.
type exitError struct {
	error
	status int
}

// runUntilInterrupted gives a command a moment to end by itself after Ctrl-C, and then leaves it wherever it is: in a
// read, a long computation or a checkpoint. That is safe, since the store survives kill -9.
func runUntilInterrupted(ctx context.Context, command *kong.Context) error {
	ended := make(chan error, 1)
	go func() { ended <- crash.Guard(func() error { return command.Run() }) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	grace, outcome := 200*time.Millisecond, ctx.Err()
	if endless := slices.Contains([]string{"", "serve", "watch <PATH>", "worker"}, command.Command()); endless {
		grace, outcome = 600*time.Millisecond, nil // Ctrl-C is how these are meant to end
	}
	select {
	case err := <-ended:
		return err
	case <-time.After(grace):
		return outcome
	}
}

func (c console) printJSON(value any) error { return json.NewEncoder(c.out).Encode(value) }

func (c console) printTable(rows [][]string) error {
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t")+"\t")
	}
	return table.Flush()
}
