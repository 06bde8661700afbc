package cli

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"gradlab/internal/store"
)

// addressFile has the URL of the server that holds a data folder, and on a second line its computer's name.
// A killed server leaves it behind, so it is read only when the folder is found to be in use.
const addressFile = "address"

// openFolder says, of a folder that is in use, where its server is. The Python package then uses that one.
func openFolder(dir string) (*store.Folder, error) {
	folder, err := store.Open(dir)
	if !store.InUse(err) {
		return folder, err
	}
	text, _ := os.ReadFile(filepath.Join(dir, addressFile))
	here, _ := os.Hostname()
	// On a network disk, the server may be another computer's.
	if url, computer, _ := strings.Cut(string(text), "\n"); computer == here+"\n" {
		return nil, fmt.Errorf("%w. That one is at %s", err, url)
	}
	return nil, err
}

// publishAddress writes the address file, and returns the function that removes it.
func publishAddress(dir string, address net.TCPAddr) (remove func()) {
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	path := filepath.Join(dir, addressFile)
	here, _ := os.Hostname()
	if err := os.WriteFile(path, fmt.Appendf(nil, "http://%s\n%s\n", &address, here), 0o600); err != nil {
		slog.Warn("other programs will not find this server by its data folder", "error", err)
	}
	return func() { _ = os.Remove(path) }
}

// untilStdinCloses ends with standard input. A parent that holds the other end takes the server with it, however it dies.
func untilStdinCloses(ctx context.Context) context.Context {
	signal.Ignore(syscall.SIGPIPE) // the parent read the log too
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		_, _ = io.Copy(io.Discard, os.Stdin)
	}()
	return ctx
}
