// Vtcl runs, checks and formats VTCL graph transformations, and converts,
// queries, validates and compares the models that they work on.
//
// Run "vtcl help" for the commands.
package main

import (
	"os"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/command"
)

func main() {
	os.Exit(cli.Main(command.Root))
}
