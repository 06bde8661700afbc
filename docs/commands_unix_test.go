//go:build unix

package docs

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	nats "github.com/nats-io/nats-server/v2/server"

	"gradlab/internal/cli"
	"gradlab/internal/testkit"
)

// Under the name of a program that the manual uses, the tests' binary is that program, which spares three builds.
func TestMain(m *testing.M) {
	switch filepath.Base(os.Args[0]) {
	case "gradlab":
		os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
	case "web":
		os.Exit(cli.Web(os.Args[1:], os.Stdout, os.Stderr))
	case "nats-server":
		options, err := nats.ConfigureOptions(flag.NewFlagSet("nats-server", flag.ExitOnError), os.Args[1:], nil, nil, nil)
		if err != nil {
			panic(err)
		}
		broker := nats.New(options)
		broker.ConfigureLogger()
		broker.Start()
		broker.WaitForShutdown()
	default:
		m.Run()
	}
}

// terminal runs a page's commands in order. Its servers listen on free ports of loopback, whatever the page says.
type terminal struct {
	t                  *testing.T
	dir                string
	exports            string
	dashboard, natsURL string
}

func newTerminal(t *testing.T) *terminal {
	dir := t.TempDir() // with nothing of the source in it
	for _, program := range []string{"gradlab", "web", "nats-server"} {
		testkit.Must(0, os.Symlink(testkit.Must(os.Executable())(t), filepath.Join(dir, program)))(t)
	}
	exports := fmt.Sprintf("set -eo pipefail; unset GRADLAB_NATS; export PATH=%q:$PATH no_proxy=127.0.0.1; curl() { command curl --fail \"$@\"; }\n", dir)
	return &terminal{t: t, dir: dir, exports: exports, dashboard: "127.0.0.1:0", natsURL: "127.0.0.1:0"}
}

func (s *terminal) start(line string) *testkit.Process {
	local := strings.NewReplacer("localhost:8080", s.dashboard, "broker.example.org:4222", s.natsURL, "--addr 0.0.0.0:8080", "", "--site site", "--site none")
	command := exec.Command("bash", "-c", local.Replace(s.exports+line))
	command.Dir = s.dir
	return testkit.Launch(s.t, command)
}

func (s *terminal) enter(line string) {
	begins := func(pattern string) bool { return regexp.MustCompile("^(" + pattern + ")").MatchString(line) }
	switch {
	case begins("go test|go install|task "): // .ci/run does these
	case begins("site "): // the browser tests do this
	case begins("export "):
		s.exports += line + "\n"
	case begins("web|gradlab serve"):
		s.dashboard = s.start("exec " + line + " --addr 127.0.0.1:0 --data-dir " + s.t.TempDir()).Await(`is at http://(\S+) `)
	case begins("nats-server"):
		s.natsURL = s.start("exec " + line + " -a 127.0.0.1 -p -1 -sd " + s.t.TempDir()).Await(`client connections on (\S+)\n`)
	case begins("gradlab worker"):
		s.start("exec " + line).Await("working")
	default:
		if begins("gradlab reproduce") {
			line += " --datasets ripley --repeats 1" // or it would take minutes
		}
		if p := s.start(line); p.Exit() != 0 {
			s.t.Fatalf("%s failed: %s", line, &p.Log)
		}
	}
}

func TestTheManualsCommandsWork(t *testing.T) {
	testkit.Long(t)
	for path, text := range pages(t) {
		script := strings.NewReplacer("\\\n", "", "go run ./cmd/", "").Replace(strings.Join(matches("(?s)```sh\n(.*?)```", text), ""))
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			s := newTerminal(t)
			for line := range strings.Lines(script) {
				line, _, _ = strings.Cut(line, " # ")
				s.enter(strings.TrimSpace(line))
			}
		})
	}
}

func TestTheManualsLinksToPagesOpen(t *testing.T) {
	s := newTerminal(t)
	s.enter("gradlab serve")
	client := testkit.NewClient(t, "http://"+s.dashboard)
	for _, text := range pages(t) {
		for _, page := range matches(`\]\(http://localhost:8080([^)]+)\)`, text) {
			if body := client.Expect(200, "GET", page, "").Body; strings.Contains(body, `class="problem"`) {
				t.Errorf("%s has a problem", page)
			}
		}
	}
}
