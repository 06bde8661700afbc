package cluster

import (
	"bytes"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nats-io/nats.go"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
	"gradlab/internal/testkit/fixture"
)

// newCluster has two workers, behind a broker whose payload limit is far below a prior's or a segment's size.
func newCluster(t *testing.T, decompose func(model.Request) (*model.Prior, error)) (*Dispatcher, *host.Manager) {
	t.Parallel()
	b := broker.Start(t, 32<<10)
	startWorker(t, b.URL)
	startWorker(t, b.URL)
	d := startServer(t, b.URL)
	manager := host.NewManager(host.Config{Decompose: decompose, Remote: d})
	t.Cleanup(manager.Close)
	return d, manager
}

func drawsOf(t *testing.T, m *host.Manager, draft *plan.Draft) []byte {
	run := testkit.Must(m.Start(t.Context(), draft, host.Options{Depth: race.NoAnalysis}))(t)
	testkit.Must(run.Wait(t.Context()))(t)
	var all bytes.Buffer
	for _, s := range run.Analysis.Samplers {
		testkit.Must(0, report.WriteDraws(&all, s))(t)
	}
	return all.Bytes()
}

func localDraws(t *testing.T, draft *plan.Draft, decompose func(model.Request) (*model.Prior, error)) []byte {
	local := host.NewManager(host.Config{Decompose: decompose})
	defer local.Close()
	return drawsOf(t, local, draft)
}

func draftOf(t *testing.T, dataset, samplers string) *plan.Draft {
	return fixture.Draft(t, fmt.Sprintf(`{"dataset": %q, "samplers": [%s], "chains": 2, "burn_in": 20, "draws": 20}`, dataset, samplers), nil)
}

func TestEverySamplerAndKindOfPriorGivesTheDrawsOfALocalRun(t *testing.T) {
	_, remote := newCluster(t, nil)
	var all []string
	for _, d := range sampler.All {
		all = append(all, fmt.Sprintf(`{"name": %q}`, d.Name))
	}
	const drawn = `{"name": "curve", "points": [[1, 1], [1000, 20]]}`
	cases := map[string]string{"motorcycle": strings.Join(all, ","), "regression-1": drawn, "heart": all[0], "cox-32": all[0], "mnist-small": all[0]}
	for dataset, samplers := range cases {
		if testing.Short() && dataset != "heart" {
			continue
		}
		if draft := draftOf(t, dataset, samplers); !bytes.Equal(drawsOf(t, remote, draft), localDraws(t, draft, nil)) {
			t.Errorf("%s: the draws differ", dataset)
		}
	}
}

func TestAWorkerLearnsEachLengthscaleAndTheNoiseAsALocalRunDoes(t *testing.T) {
	_, remote := newCluster(t, nil)
	const spec = `{"dataset": "own", "model": {"lengthscales": "each"}, "samplers": [{"name": "site-joint"}], "chains": 2, "burn_in": 40, "draws": 20}`
	draft := fixture.Draft(t, spec, fixture.Shape{Rows: 15, Inputs: 3}.Dataset(t))
	if !bytes.Equal(drawsOf(t, remote, draft), localDraws(t, draft, nil)) {
		t.Error("the draws differ")
	}
}

// The server stands for another processor, whose eigenvectors came out with other signs than a worker's would.
func TestAWorkerUsesTheServersEigenvectors(t *testing.T) {
	flipped := func(r model.Request) (*model.Prior, error) {
		saved := testkit.Must(model.Decompose(r))(t).Save()
		if u := saved.Blocks[0]; u.Double != nil {
			negate(u.Double.Data)
		} else {
			negate(u.Single.Data)
		}
		return saved.Restore()
	}
	_, remote := newCluster(t, flipped)
	draft := draftOf(t, "motorcycle", `{"name": "mgrad"}`)
	got := drawsOf(t, remote, draft)
	if !bytes.Equal(got, localDraws(t, draft, flipped)) || bytes.Equal(got, localDraws(t, draft, nil)) {
		t.Error("the draws are not those of the server's basis")
	}
}

func negate[T float32 | float64](values []T) {
	for i := range values {
		values[i] = -values[i]
	}
}

func TestASegmentDeliveredTwiceCountsOnceAndAPriorTravelsOnce(t *testing.T) {
	d, remote := newCluster(t, nil)
	draft := draftOf(t, "ripley", `{"name": "mgrad"}, {"name": "pcn"}`)
	manifest, _, err := remote.Packer.Pack(t.Context(), testkit.Must(remote.Prepare(t.Context(), draft))(t))
	var repeats, priors atomic.Int64
	testkit.Must(0, err)(t)
	testkit.Must(d.conn.Subscribe(ticketsPrefix+"*", func(ticket *nats.Msg) {
		// Under another subject, the broker takes it as new.
		if !strings.HasSuffix(ticket.Subject, "-again") && d.conn.Publish(ticket.Subject+"-again", ticket.Data) == nil {
			repeats.Add(1)
		}
	}))(t)
	testkit.Must(d.conn.Subscribe(address(d.id, offersBox), func(request *nats.Msg) {
		if string(request.Data) == manifest.Prior && request.Header.Get("From") == "0" && request.Header.Get("Most") != "1" { // one byte is a question of size
			priors.Add(1)
		}
	}))(t)
	for want := localDraws(t, draft, nil); repeats.Load() < 30; {
		if !bytes.Equal(drawsOf(t, remote, draft), want) {
			t.Fatal("the draws differ")
		}
	}
	if n := priors.Load(); n < 1 || n > 2 {
		t.Errorf("two workers fetched the prior %d times", n)
	}
}
