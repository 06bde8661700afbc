// Command web serves the dashboard.
package main

import (
	"os"

	"gradlab/internal/cli"
)

func main() { os.Exit(cli.Web(os.Args[1:], os.Stdout, os.Stderr)) }
