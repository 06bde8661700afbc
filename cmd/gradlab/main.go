// Command gradlab runs and diagnoses samplers without a browser.
package main

import (
	"os"

	"gradlab/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }
