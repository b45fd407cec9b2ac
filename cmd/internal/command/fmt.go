package command

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/internal/textenc"
	"github.com/vtcl-go/vtcl/lang"
)

type fmtCommand struct {
	app               *cli.App
	write, list, diff bool
}

func newFmt(app *cli.App) *cobra.Command {
	c := &fmtCommand{app: app}
	cmd := &cobra.Command{
		Use:   "fmt [FILE|DIR...]",
		Short: "Put scripts in the canonical style",
		Long: `Print scripts in the canonical style, with every comment kept.

A folder stands for all .vtcl files below it. With no argument, or with "-",
the script is read from standard input. With -l or -d, and without -w, the exit
status is 1 if a script is not in the style.`,
		Example: `  # Tidy every script below the current folder.
  vtcl fmt -w .

  # Show what would change.
  vtcl fmt -d transitiveAll.vtcl`,
		ValidArgsFunction: cli.CompleteScripts,
		RunE:              func(_ *cobra.Command, args []string) error { return c.run(args) },
	}
	cmd.Flags().BoolVarP(&c.write, "write", "w", false, "rewrite the files that are not in the style")
	cmd.Flags().BoolVarP(&c.list, "list", "l", false, "list the files that are not in the style")
	cmd.Flags().BoolVarP(&c.diff, "diff", "d", false, "print the changes as a unified diff")
	return cmd
}

func (c *fmtCommand) run(args []string) error {
	if len(args) == 0 {
		args = []string{cli.Stdio}
	}
	paths, err := cli.FindScripts(args)
	if err != nil {
		return err
	}
	status := cli.Done
	for _, path := range paths {
		err := c.format(path)
		c.app.Report(err)
		status = max(status, cli.StatusOf(err))
	}
	return status.Err()
}

func (c *fmtCommand) format(path string) error {
	if c.write && path == cli.Stdio {
		return cli.Usagef("name the files, or a folder such as '.'", "-w cannot rewrite standard input")
	}
	name, source, err := c.app.ReadScript(path)
	if err != nil {
		return err
	}
	tidy, err := lang.Format(name, source)
	switch {
	case err != nil:
		return cli.Refuse(err)
	case !c.write && !c.list && !c.diff:
		fmt.Fprintf(c.app.Stdout, "%s", tidy)
		return nil
	case bytes.Equal(source, tidy):
		return nil
	}
	if c.list {
		fmt.Fprintln(c.app.Stdout, name)
	}
	if c.diff {
		fmt.Fprint(c.app.Stdout, udiff.Unified(name+".orig", name, string(source), string(tidy)))
	}
	if c.write {
		return c.rewrite(path, source, tidy)
	}
	return cli.Failed
}

// rewrite replaces a script with UTF-8, unless that would lose some of its text.
func (c *fmtCommand) rewrite(path string, source, tidy []byte) error {
	const code diag.Code = "unknown-encoding"
	at := diag.Position{File: path}
	if !utf8.Valid(source) && bytes.ContainsRune(tidy, utf8.RuneError) {
		return cli.Refuse(diag.Errorf(at, code, "rewriting would lose bytes that are not UTF-8, UTF-16 or Windows-1252").
			WithHint("save the script as UTF-8 first"))
	}
	if textenc.Guessed(source) {
		c.app.Print(diag.List{diag.Warningf(at, code, "the script is not UTF-8, and is converted as if it were Windows-1252")})
	}
	return atomicfile.WriteFile(path, tidy)
}
