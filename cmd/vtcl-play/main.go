// Vtcl-play draws pictures of models and rules, and serves the playground and
// the course. It is a program of its own so that vtcl, which hands the commands
// view, play and learn over to it, starts quickly.
//
// Run "vtcl-play help" for the commands.
package main

import (
	"os"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
	"github.com/vtcl-go/vtcl/cmd/internal/playcmd"
)

func main() {
	render.WorkIfAsked()
	os.Exit(cli.Main(playcmd.Root))
}
