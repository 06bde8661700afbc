//go:build unix

package cli

import (
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"gradlab/internal/teach/paper"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
)

func launchWorker(t *testing.T, b *broker.Broker) *testkit.Process {
	worker := launch(t, nil, "worker", "--nats", b.URL, "--cores", "1")
	worker.Await("working")
	return worker
}

// freeze holds a process still for long enough that messages wait for it.
func freeze(t *testing.T, p *testkit.Process) {
	testkit.Must(0, p.Process.Signal(syscall.SIGSTOP))(t)
	time.Sleep(200 * time.Millisecond)
}

func thaw(t *testing.T, p *testkit.Process) { testkit.Must(0, p.Process.Signal(syscall.SIGCONT))(t) }

// interrupt gives a run to a worker, lets something happen in its middle, and checks its draws against a local run's.
func interrupt(t *testing.T, happen func(b *broker.Broker, server, worker *testkit.Process)) {
	t.Parallel()
	const rows = "x,z,y\n1,4,0\n2,1,3\n3,0,1\n4,2,7\n5,5,2\n6,3,9\n"
	labels, b := []string{"mgrad", "pmala", "agrad-z-joint"}, broker.Start(t, 0)
	start := func(c testkit.Client, pace string) string {
		return c.Start(`{"dataset": "` + c.Upload(rows) + `", "samplers": [{"name": "mgrad"}, {"name": "pmala"}, {"name": "agrad-z-joint"}],
			"chains": 2, "burn_in": 300, "draws": 300, "pace": ` + pace + `}`)
	}
	local := launchServer(t, t.TempDir()).Client()
	want := drawsOf(local, start(local, "0"), labels...)

	server := launchServer(t, t.TempDir(), "--nats", b.URL)
	c := server.Client()
	path := start(c, "50")
	if run := c.Describe(path); run.State != "queued" || !run.NoWorkers {
		t.Errorf("without workers the run is %+v", run)
	}
	worker := launchWorker(t, b)
	c.Until(path, "it moves", func(r testkit.Description) bool { return r.Iterations > 30 })
	happen(b, server, worker)
	if c.Describe(path).State == "done" {
		t.Fatal("the run was over already")
	}
	c.Expect(200, "POST", path+"/pace", `{"pace": 0}`)
	if drawsOf(c, path, labels...) != want {
		t.Error("the draws are not those of a local run")
	}
	if log := server.Log.String() + worker.Log.String(); strings.Contains(log, broker.Password) {
		t.Errorf("a log has the password:\n%s", log)
	}
}

func TestAKilledWorkersSegmentIsDoneAgain(t *testing.T) {
	interrupt(t, func(b *broker.Broker, _, worker *testkit.Process) {
		freeze(t, worker) // so that it dies with a ticket in hand
		launchWorker(t, b)
		worker.End(os.Kill)
	})
}

func TestARunOutlivesItsBroker(t *testing.T) {
	interrupt(t, func(b *broker.Broker, _, worker *testkit.Process) {
		freeze(t, worker) // so that tickets are lost with the broker
		b.Restart()
		thaw(t, worker)
	})
}

func TestASuspendedWorkerIsGivenUpAndTakenBack(t *testing.T) {
	interrupt(t, func(_ *broker.Broker, server, worker *testkit.Process) {
		freeze(t, worker)
		server.Await("workers=0")
		thaw(t, worker)
	})
}

func TestASuspendedServerHoldsUpNoOtherAndGoesOnWhenItWakes(t *testing.T) {
	interrupt(t, func(b *broker.Broker, server, worker *testkit.Process) {
		freeze(t, worker) // so that the server leaves tickets in the queue
		freeze(t, server)
		thaw(t, worker)
		other := launchServer(t, t.TempDir(), "--nats", b.URL).Client()
		other.Finish(other.Start(`{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "chains": 1, "burn_in": 100, "draws": 100, "pace": 200}`))
		thaw(t, server)
	})
}

func TestAReproductionUsesTheWorkers(t *testing.T) {
	testkit.Long(t)
	t.Parallel()
	const line = "reproduce --datasets ripley --repeats 1"
	b := broker.Start(t, 0)
	remote := launch(t, nil, strings.Fields(line+" --json --nats "+b.URL)...)
	remote.Await("wait while there are none")
	want := asJSON[paper.Report](t, line).Tables[0].Rows
	if remote.Out.String() != "" {
		t.Fatal("it finished without a worker")
	}
	launchWorker(t, b)
	remote.Exit()
	got := testkit.Decode[paper.Report](t, testkit.Answer{Body: remote.Out.String()}).Tables[0].Rows
	for i := range want {
		if got[i].Here.ESSMedian != want[i].Here.ESSMedian || !(want[i].Here.ESSMedian > 0) {
			t.Errorf("row %d has ESS %v, and %v locally", i, got[i].Here.ESSMedian, want[i].Here.ESSMedian)
		}
	}

	if code, _, message := gradlab("worker --nats " + strings.Replace(b.URL, broker.Password, "mistaken", 1)); code != 1 || !strings.Contains(message, "Authorization") || strings.Contains(message, "mistaken") {
		t.Errorf("a wrong password gets %q", message)
	}
}
