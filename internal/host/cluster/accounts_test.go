package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/broker"
)

// documentedAccount configures an account with these JetStream limits. Its user gradlab has the manual's permissions
// and no more, and its user admin has all.
func documentedAccount(t *testing.T, limits string) string {
	manual := testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "workers.md")))(t)
	permissions := regexp.MustCompile(`(?s)permissions \{.*?\}`).Find(manual)
	if permissions == nil {
		t.Fatal("the manual lists no permissions")
	}
	return fmt.Sprintf(`jetstream {}
		accounts {LAB {jetstream: %s, users: [{user: admin, password: %[2]s}, {user: gradlab, password: %[2]s, %s}]}}
		`, limits, broker.Password, permissions)
}

func asAdministrator(url string) string { return strings.ReplaceAll(url, "//gradlab:", "//admin:") }

func TestAccountsThatAllowAQueueWork(t *testing.T) {
	t.Parallel()
	open := documentedAccount(t, "enabled")
	brokerWith := func(settings string) string {
		return strings.Replace(open, "jetstream {}", "jetstream {"+settings+"}", 1)
	}
	for name, config := range map[string]string{
		"the manual's permissions":  open,
		"the newer acknowledgments": open + "feature_flags {js_ack_fc_v2: true}",
		"max_bytes_required":        documentedAccount(t, "{max_bytes_required: true}"),
		"no memory":                 documentedAccount(t, "{max_mem: 0, max_file: 1MB}"),
		"no disk":                   documentedAccount(t, "{max_mem: 1MB, max_file: 0}"),
		"small streams in memory":   documentedAccount(t, "{memory_max_stream_bytes: 1KB}"),
		"one of everything":         documentedAccount(t, "{max_streams: 1, max_consumers: 1, max_ack_pending: 1}"),
		"a broker with no memory":   brokerWith("max_mem: 0, max_file: 1MB"),
		"a short duplicate window":  brokerWith("limits {duplicate_window: 1s}"),
		"the broker's own limits":   brokerWith("limits {max_ack_pending: 1, max_request_batch: 1}"),
		"the least payload":         open + "max_payload: 1024",
		"the fewest subscriptions":  open + "max_subscriptions: 5",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := broker.Configured(t, config).URL
			log := logged.fromNow(url)
			startWorker(t, url)
			smallExercise(t).do(t, startServer(t, url))
			if strings.Contains(log(), "the broker complains") {
				t.Error(log())
			}
		})
	}
}

func TestARefusalNamesItsCause(t *testing.T) {
	t.Parallel()
	open := documentedAccount(t, "enabled")
	makeStream := func(subject string) func(*testing.T, jetstream.JetStream) {
		return func(t *testing.T, admin jetstream.JetStream) {
			testkit.Must(admin.CreateStream(t.Context(), jetstream.StreamConfig{Name: "OTHER", Subjects: []string{subject}}))(t)
		}
	}
	makeConsumer := func(t *testing.T, admin jetstream.JetStream) {
		stream := testkit.Must(admin.CreateStream(t.Context(), streamConfig(1, jetstream.MemoryStorage)))(t)
		testkit.Must(stream.CreateConsumer(t.Context(), jetstream.ConsumerConfig{Durable: "other", FilterSubject: ticketsPrefix + "other"}))(t)
	}
	for want, c := range map[string]struct {
		config, version string
		prepare         func(*testing.T, jetstream.JetStream)
	}{
		"start nats-server with -js":           {config: strings.Replace(broker.Plain, "jetstream {}", "", 1)},
		"the account has no JetStream":         {config: documentedAccount(t, "disabled")},
		"raise max_mem or max_file":            {config: documentedAccount(t, "{max_mem: 1KB, max_file: 1KB}")},
		"disk_max_stream_bytes":                {config: documentedAccount(t, "{memory_max_stream_bytes: 1KB, disk_max_stream_bytes: 1KB}")},
		"max_streams":                          {config: documentedAccount(t, "{max_streams: 1}"), prepare: makeStream("other")},
		"max_consumers":                        {config: documentedAccount(t, "{max_consumers: 1}"), prepare: makeConsumer},
		"another stream takes the subjects":    {config: open, prepare: makeStream(ticketsPrefix + ">")},
		"max_subscriptions":                    {config: open + "max_subscriptions: 3"},
		"max_payload is 600":                   {config: open + "max_payload: 600"},
		"2.8.4, and gradlab needs 2.9":         {config: open, version: "2.8.4"},
		`to "$JS.API.STREAM.CREATE.GRADLAB_2"`: {config: strings.Replace(open, "STREAM.CREATE", "STREAM.OTHER", 1)},
		`Publish to "gradlab.2.beats.`:         {config: strings.Replace(open, `"gradlab.2.>"`, `"other"`, 1)},
		`Subscription to "gradlab.2.`:          {config: strings.Replace(open, `["gradlab.2.>"]`, `["_INBOX.>"]`, 1)},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			url := broker.Configured(t, c.config).Link(broker.Shape{Version: c.version}).URL
			if c.prepare != nil {
				c.prepare(t, administer(t, asAdministrator(url)))
			}
			d, err := Dispatch(t.Context(), Broker{URL: url})
			if err == nil {
				d.Close()
			}
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("the refusal is: %v", err)
			}
		})
	}
}

func TestAStreamWithOtherSettingsIsCorrected(t *testing.T) {
	t.Parallel()
	url := broker.Configured(t, documentedAccount(t, "enabled")).URL
	config := jetstream.StreamConfig{Name: streamName, Subjects: []string{subjects + "other"}, Retention: jetstream.WorkQueuePolicy}
	testkit.Must(administer(t, asAdministrator(url)).CreateStream(t.Context(), config))(t)
	startWorker(t, url)
	smallExercise(t).do(t, startServer(t, url))
}

func TestAPermissionThatIsMissedLaterIsLogged(t *testing.T) {
	t.Parallel()
	url := broker.Configured(t, strings.Replace(documentedAccount(t, "enabled"), "MSG.NEXT", "MSG.OTHER", 1)).URL
	awaitLog := watchLog(t, url)
	startWorker(t, url)
	awaitLog("lacks a permission")
	awaitLog("$JS.API.CONSUMER.MSG.NEXT.GRADLAB_2.workers")
}
