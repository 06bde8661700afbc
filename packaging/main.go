// Command packaging builds the release archives and their checksums. Run it from the repository's root.
package main

import (
	"cmp"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var everyPlatform = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	out := flag.String("out", "dist", "the folder for the archives")
	site := flag.String("site", "", "the folder of a site that is already written from these sources")
	flag.Parse()
	platforms := flag.Args()
	if len(platforms) == 0 {
		platforms = everyPlatform
	}
	log.SetFlags(0)
	if err := release(*out, *site, platforms); err != nil {
		log.Fatal(err)
	}
}

func release(out, siteFolder string, platforms []string) error {
	described, _ := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output() // there may be no checkout
	version := cmp.Or(strings.TrimSpace(string(described)), "devel")
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	site, err := siteFiles(siteFolder)
	if err != nil {
		return fmt.Errorf("the site: %w", err)
	}
	var sums []byte
	for _, name := range platforms {
		system, arch, _ := strings.Cut(name, "/")
		file, content, err := platform{system, arch}.archive(version, site)
		if err == nil {
			err = os.WriteFile(filepath.Join(out, file), content, 0o644)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		log.Println(filepath.Join(out, file))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), file)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o644)
}

type platform struct{ system, arch string }

// goTool runs the go command for the platform, and returns its output.
func (p platform) goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.system, "GOARCH="+p.arch), os.Stderr
	output, err := command.Output()
	return strings.TrimSpace(string(output)), err
}
