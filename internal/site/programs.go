package site

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"gradlab/web/static"
	"gradlab/web/templates"
)

// programNames are the commands under cmd/site.
var programNames = []string{"worker", "painter", "keeper"}

func programPackages() (paths []string) {
	for _, name := range programNames {
		paths = append(paths, "gradlab/cmd/site/"+name)
	}
	return paths
}

// programs returns them with all that they load, in a folder that is named after everything in the site.
func programs(ctx context.Context, course []byte) (all files, build string, err error) {
	folder, err := compile(ctx)
	if err != nil {
		return nil, "", err
	}
	folder["course.json.gz"] = pack(course, gzip.BestCompression)
	digest := sha256.New()
	digest.Write([]byte(static.Prefix()))
	for _, name := range slices.Sorted(maps.Keys(folder)) {
		digest.Write(folder[name])
	}
	all, build = files{}, fmt.Sprintf("%.6x", digest.Sum(nil))
	for name, content := range folder {
		all[path.Join(templates.ProgramsFolder, build, name)] = content
	}
	return all, build, nil
}

func compile(ctx context.Context) (files, error) {
	dir, err := os.MkdirTemp("", "gradlab-site-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // it is only a temporary folder
	args := []string{
		"build", "-trimpath", "-buildvcs=false", "-o", dir,
		"-ldflags=-s -w -X gradlab/web/static.prefix=" + static.Prefix(),
		"-gcflags=gradlab/web/templates=-l", // inlined, they are larger and no quicker
	}
	if _, err := runGo(ctx, append(args, programPackages()...)...); err != nil {
		return nil, fmt.Errorf("the site's programs are compiled by Go, in gradlab's source folder: %w", err)
	}
	goRoot, err := runGo(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	runtime, err := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return nil, err
	}

	var packing errgroup.Group
	packed := make([][]byte, len(programNames))
	for i, name := range programNames {
		packing.Go(func() error {
			level := gzip.DefaultCompression
			if name == "worker" { // a first visit waits for it
				level = gzip.BestCompression
			}
			program, err := os.ReadFile(filepath.Join(dir, name))
			packed[i] = pack(program, level)
			return err
		})
	}
	err = packing.Wait()
	all := files{"wasm_exec.js": runtime}
	for i, name := range programNames {
		all[name+".wasm.gz"] = packed[i]
	}
	return all, err
}

func runGo(ctx context.Context, args ...string) (string, error) {
	var complaints strings.Builder
	command := exec.CommandContext(ctx, "go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, strings.TrimSpace(complaints.String()))
	}
	return strings.TrimSpace(string(out)), nil
}

// pack compresses a file, since its host may not. js/site/program.js unpacks it.
func pack(content []byte, level int) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, level) // the level is valid, and a buffer cannot fail
	_, _ = w.Write(content)
	_ = w.Close()
	return packed.Bytes()
}
