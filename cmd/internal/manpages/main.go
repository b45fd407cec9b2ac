//go:build packaging

// Manpages writes a man page for each command of vtcl into a folder. Its build
// tag keeps "go install ./cmd/..." from installing it.
//
//	go run -tags packaging ./cmd/internal/manpages DIR VERSION
package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/command"
	"github.com/vtcl-go/vtcl/cmd/internal/playcmd"
)

const flagWidth = 88

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: manpages DIR VERSION")
		os.Exit(int(cli.Refused))
	}
	header := &doc.GenManHeader{Section: "1", Source: "vtcl " + os.Args[2], Manual: "vtcl manual"}
	if err := doc.GenManTree(allCommands(), header, os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(int(cli.Failed))
	}
}

// allCommands returns vtcl with the commands of vtcl-play in the place of those
// that only hand over to them.
func allCommands() *cobra.Command {
	app := cli.NewApp(nil, io.Discard, io.Discard)
	root := command.Root(app)
	for _, full := range playcmd.Root(app).Commands() {
		if handover, _, err := root.Find([]string{full.Name()}); err == nil && handover != root {
			root.RemoveCommand(handover)
			root.AddCommand(full)
		}
	}
	root.DisableAutoGenTag = true
	for _, cmd := range append(root.Commands(), root) {
		// The flags read better as --help shows them than in the generator's own form.
		cmd.InitDefaultHelpFlag()
		cmd.Long = markdown(cmd.Long) + "\n\n# OPTIONS\n" + verbatim(cmd.Flags().FlagUsagesWrapped(flagWidth))
		cmd.Use = literal(cmd.Use) + " [flags]"
		cmd.Flags().VisitAll(func(f *pflag.Flag) { f.Hidden = true })
	}
	return root
}

// markdown returns a help text as the generator wants it: an indented
// paragraph keeps its layout, and nothing else is markup.
func markdown(help string) string {
	paragraphs := strings.Split(help, "\n\n")
	for i, text := range paragraphs {
		if strings.HasPrefix(text, " ") || strings.Contains(text, "\n ") {
			paragraphs[i] = verbatim(text)
		} else {
			paragraphs[i] = literal(text)
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

func verbatim(text string) string { return "```\n" + strings.TrimRight(text, "\n") + "\n```" }

func literal(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "[", `\[`, "<", `\<`, "`", "\\`").Replace(text)
}
