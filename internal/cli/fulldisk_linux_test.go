//go:build fulldisk

package cli

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/storetest"
)

func TestFullDiskDeletingRunsIsAllThatAServerNeeds(t *testing.T) {
	const (
		diskBytes = 16 << 20
		small     = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`
		long      = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 200000}`
		// Its data and prior take over half of the disk.
		wide = `{"dataset": "german", "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 20000}`
	)
	for _, restart := range []bool{false, true} {
		t.Run(fmt.Sprint("restart=", restart), func(t *testing.T) {
			disk := storetest.SmallDisk(t, diskBytes)
			server := launchServer(t, string(disk))
			c := server.Client()
			earlier := c.Start(small)
			want := drawsOf(c, earlier, "mgrad")
			for _, spec := range []string{wide, long} {
				large := c.Start(spec)
				if run := c.Until(large, "it fails", func(r testkit.Description) bool { return r.State == "failed" }); !strings.Contains(run.Error, "is full") {
					t.Errorf("it failed with %q", run.Error)
				}
				c.Expect(507, "POST", "/data", strings.Repeat("1,2\n", 2_000_000))
				if restart {
					server.End(os.Kill)
					server = launchServer(t, string(disk))
					c = server.Client()
				}
				c.Expect(204, "DELETE", large, "")
				testkit.Eventually(t, "the space is back", func() bool { return disk.Free(t) > diskBytes-2<<20 })
			}
			if drawsOf(c, earlier, "mgrad") != want || drawsOf(c, c.Start(small), "mgrad") != want {
				t.Error("stored draws changed")
			}
		})
	}
}
