// Package e2e drives the dashboard in real Chromium.
package e2e

import (
	"context"
	"flag"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"gradlab/internal/host"
	"gradlab/internal/server"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

// browser is shared; each test has a tab and a server of its own.
var browser context.Context

// unneededFeatures are Chromium's own toolbars, and pages that it loads in advance. Each window would pay for them.
var unneededFeatures = []string{
	"Translate", "InitialWebUI", "WebUIReloadButton", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup",
	"PreloadTopChromeWebUI", "SpareRendererForSitePerProcess",
}

func findChromium() string {
	for _, name := range []string{
		os.Getenv("GRADLAB_CHROMIUM"), "chromium", "chromium-browser", "google-chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", `C:\Program Files\Google\Chrome\Application\chrome.exe`,
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// announce gets a notice past go test, which hides the output of a package that passes.
func announce(notice string) {
	fmt.Fprintln(os.Stderr, notice)
	for _, outlet := range []string{"/dev/tty", "CONOUT$", fmt.Sprintf("/proc/%d/fd/2", os.Getppid())} {
		if file, err := os.OpenFile(outlet, os.O_WRONLY|os.O_APPEND, 0); err == nil {
			fmt.Fprintln(file, notice)
			_ = file.Close()
			return
		}
	}
}

func TestMain(m *testing.M) {
	flag.Parse()
	slog.SetLogLoggerLevel(slog.LevelWarn)
	path := findChromium()
	if path == "" {
		announce("SKIP: the browser tests need Chromium. Install it, or name it in GRADLAB_CHROMIUM.")
		_ = flag.Set("test.run", "^$")
		_ = flag.Set("test.bench", "")
		m.Run()
		return
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WindowSize(1920, 1080),
		chromedp.Flag("disable-features", strings.Join(unneededFeatures, ",")))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, quit := chromedp.NewExecAllocator(context.Background(), options...)
	defer quit()
	var closeBrowser context.CancelFunc
	browser, closeBrowser = chromedp.NewContext(allocator)
	defer closeBrowser()
	if err := chromedp.Do(browser); err != nil {
		panic(err)
	}
	m.Run()
}

// site is a dashboard whose websockets can be cut.
type site struct {
	*httptest.Server
	runs    *host.Manager
	class   *access.Class
	mu      sync.Mutex
	sockets []net.Conn
}

func newSite(t testing.TB) *site { return openSite(t, "") }

// openSite has a class if it has a join code.
func openSite(t testing.TB, code string) *site {
	folder := testkit.Must(store.Open(t.TempDir()))(t)
	s := &site{runs: host.NewManager(host.Config{Store: folder})}
	if code != "" {
		s.class = testkit.Must(access.OpenClass(folder, code, false))(t)
	}
	dashboard := server.New(server.Config{Runs: s.runs, Store: folder, Class: s.class})
	s.Server = httptest.NewUnstartedServer(dashboard)
	s.Config.ConnState = func(conn net.Conn, state http.ConnState) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if state == http.StateHijacked {
			s.sockets = append(s.sockets, conn)
		}
	}
	s.Start()
	t.Cleanup(func() {
		s.CloseClientConnections()
		s.Close()
		dashboard.Close()
		s.runs.Close()
		testkit.Must(0, folder.Close())(t)
	})
	return s
}

// latest returns the newest runs, the newest first.
func (s *site) latest(t testing.TB, count int) (list []*host.Run) {
	for _, row := range testkit.Must(s.runs.List(store.Search{Limit: count}))(t) {
		list = append(list, testkit.Must(s.runs.Find(row.ID))(t))
	}
	return list
}

func (s *site) cutSockets() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, conn := range s.sockets {
		_ = conn.Close() // some are closed already
	}
}
