// Package browser drives the pages in real Chromium, or with -firefox in Firefox, for the tests of the server and of the site.
package browser

import (
	"context"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// sharedChromium serves all tests, each of which has a tab and a place of its own.
var sharedChromium context.Context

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

func runInFirefox(m *testing.M) {
	profile, err := os.MkdirTemp("", "gradlab-firefox-")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(profile) }() // it is in the temporary folder anyway
	var quit func()
	if sharedFirefox, quit, err = launchFirefox(profile); err != nil {
		panic(err)
	}
	defer quit()
	m.Run()
}

// Main runs a package's tests with a browser.
func Main(m *testing.M) {
	flag.Parse()
	defer func() { _ = os.RemoveAll(scratch) }() // it is in the temporary folder anyway
	slog.SetLogLoggerLevel(slog.LevelWarn)
	if *firefoxPath != "" {
		runInFirefox(m)
		return
	}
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
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP "+InsecureHost+" 127.0.0.1"),
		chromedp.Flag("disable-features", strings.Join(unneededFeatures, ",")))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, quit := chromedp.NewExecAllocator(context.Background(), options...)
	defer quit()
	var closeBrowser context.CancelFunc
	sharedChromium, closeBrowser = chromedp.NewContext(allocator)
	defer closeBrowser()
	if err := chromedp.Do(sharedChromium); err != nil {
		panic(err)
	}
	m.Run()
}
