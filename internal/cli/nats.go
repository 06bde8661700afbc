package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"gradlab/internal/host"
	"gradlab/internal/host/cluster"
)

// brokerFlags are the flags that reach NATS.
type brokerFlags struct {
	URL         string `name:"nats" env:"GRADLAB_NATS" help:"A NATS server with JetStream, through which workers take the chains: nats://USER:PASSWORD@HOST:4222." placeholder:"URL"`
	Credentials string `name:"nats-creds" type:"existingfile" help:"A NATS credentials file." placeholder:"FILE"`
	Authority   string `name:"nats-ca" type:"existingfile" help:"Certificates that the NATS server's must be signed by." placeholder:"FILE"`
}

// manager returns one whose chains go to workers, if there is a broker.
func (b brokerFlags) manager(ctx context.Context, config host.Config) (manager *host.Manager, stop func(), err error) {
	if b.URL == "" {
		manager = host.NewManager(config)
		return manager, manager.Close, nil
	}
	dispatcher, err := cluster.Dispatch(ctx, cluster.Broker(b))
	if err != nil {
		return nil, nil, fmt.Errorf("--nats: %w", err)
	}
	config.Remote = dispatcher
	manager = host.NewManager(config)
	return manager, func() {
		manager.Close()
		dispatcher.Close()
	}, nil
}

type workerCommand struct {
	Broker  brokerFlags `embed:""`
	Cores   int         `help:"The cores to work on (default: all)." placeholder:"N"`
	Cache   *int        `help:"Memory for priors, data and segments, in MiB (default: 256 a core, and at least 1024)." placeholder:"MIB"`
	Logging logging     `embed:""`
}

func (w *workerCommand) Run(ctx context.Context, c console) error {
	const mostCores, mostCache = 1024, 1 << 20
	const cachePerCore, leastDefaultCache = 256, 1024
	cores := cmp.Or(w.Cores, runtime.GOMAXPROCS(0))
	cache := max(leastDefaultCache, cachePerCore*cores)
	if w.Cache != nil {
		cache = *w.Cache
	}
	switch {
	case w.Broker.URL == "":
		return errors.New("--nats: is missing; it takes the address of the NATS server that the dashboard uses")
	case w.Cores < 0 || w.Cores > mostCores:
		return fmt.Errorf("--cores: takes a whole number from 1 to %d, not %d", mostCores, w.Cores)
	case cache < 1 || cache > mostCache:
		return fmt.Errorf("--cache: takes a whole number of MiB from 1 to %d, not %d", mostCache, cache)
	}
	w.Logging.start(c)
	defer runtime.KeepAlive(tuneCollector())
	if err := cluster.Work(ctx, cluster.Broker(w.Broker), cores, cache<<20); err != nil {
		return fmt.Errorf("--nats: %w", err)
	}
	return nil
}
