// Package repl is the interactive session: it reads definitions, statements,
// terms and commands, and runs them on one model space.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/suggest"
)

const (
	codeBadCommand diag.Code = "bad-command"
	codeCannotUndo diag.Code = "cannot-undo"
)

const help = `Type any of these. What is not complete goes on in the next line.

  pattern node(N) = { graph1.Node(N); }    a definition; also rule, gtrule, asmfunction, import
  update X = 6 * 7;                        a statement; variables last until the end
  X + 1                                    a term or an element, whose value becomes It
  find node(N)                             a table of matches

Tab completes a word. Ctrl-C drops what is typed, or stops what is running.
`

// A session holds what a user has done so far.
type session struct {
	app       *cli.App
	inputs    cli.Inputs
	execution cli.Execution
	named     []string // the files on the command line, which are the first steps
	// interactive is set if a person is typing.
	interactive bool

	world   *world
	history []*step
	// saved is the last step that had changed the models when they were saved.
	saved  *step
	warned bool // that leaving would lose changes
	done   bool
}

// Run loads some models and scripts, and serves standard input until it ends.
// Unless that is a terminal, the result tells whether any input went wrong.
func Run(ctx context.Context, app *cli.App, inputs cli.Inputs, execution cli.Execution, paths []string) (err error) {
	// A script may name what a model declares, so the models come first.
	models := slices.DeleteFunc(slices.Clone(paths), filekind.IsScript)
	scripts := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !filekind.IsScript(path) })
	s := &session{app: app, inputs: inputs, execution: execution, named: append(models, scripts...), interactive: isTerminal(app)}
	if s.world, err = s.newWorld(); err != nil {
		return cli.Refuse(err)
	}
	for _, path := range s.named {
		if err := s.record(ctx, &step{kind: loading, text: path}); err != nil {
			return cli.Refuse(err)
		}
	}

	if !s.interactive {
		return s.serve(ctx, newPipe(app.Stdin))
	}
	app.Notef("Type :help for help, and :quit or Ctrl-D to leave.")
	terminal, err := openTerminal(func(line string, cursor int) (string, []string, string) { return s.world.complete(line, cursor) })
	if err != nil {
		return err
	}
	defer terminal.close()
	return s.serve(ctx, terminal)
}

func (s *session) serve(ctx context.Context, lines lineSource) error {
	reader, status := reader{lines: lines, interactive: s.interactive}, cli.Done
	for !s.done {
		if err := s.app.Flush(); err != nil {
			return err
		}
		in, err := reader.next()
		switch {
		case errors.Is(err, io.EOF):
			err = s.quit(ctx, "")
		case err != nil:
			return err
		case in.kind == commanding:
			err = s.command(ctx, in.text)
		default:
			s.warned, err = false, s.perform(ctx, in)
		}
		if s.app.Report(err); err != nil && !s.interactive {
			status, s.done = cli.Failed, cli.IsInterrupted(err)
		}
	}
	return status.Err()
}

type command struct {
	name, argument, help string
	run                  func(s *session, ctx context.Context, argument string) error
}

func commands() []command {
	return []command{
		{":load", "FILE", "add a model, or the definitions of a script", (*session).load},
		{":save", "FILE", "write the models, as 'vtcl run -o' does", (*session).save},
		{":undo", "", "take back the last statement, definition or :load", (*session).undo},
		{":list", "", "show the models, definitions and variables", (*session).list},
		{":help", "", "show this", (*session).help},
		{":quit", "", "leave", (*session).quit},
	}
}

// command runs the one that a line names, in full or by its first letters.
func (s *session) command(ctx context.Context, line string) error {
	name := strings.Fields(line)[0]
	argument := strings.Trim(strings.TrimSpace(line[len(name):]), `"`)
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	i := slices.IndexFunc(names, func(full string) bool { return name != ":" && strings.HasPrefix(full, name) })
	if i < 0 {
		hint := suggest.Hint(name, names)
		if hint == "" {
			hint = "the commands are " + strings.Join(names, " ")
		}
		return diag.Errorf(diag.Position{}, codeBadCommand, "unknown command %s", name).WithHint(hint)
	}
	c := commands()[i]
	if (argument == "") != (c.argument == "") {
		return diag.Errorf(diag.Position{}, codeBadCommand, "usage: %s", strings.TrimSpace(c.name+" "+c.argument))
	}
	return c.run(s, ctx, argument)
}

func (s *session) help(context.Context, string) error {
	fmt.Fprint(s.app.Stdout, help, "\n")
	for _, c := range commands() {
		fmt.Fprintf(s.app.Stdout, "  %-12s %s\n", c.name+" "+c.argument, c.help)
	}
	return nil
}

func (s *session) load(ctx context.Context, path string) error {
	return s.perform(ctx, &step{kind: loading, text: path})
}

func (s *session) save(ctx context.Context, path string) error {
	if filekind.IsScript(path) || path == cli.Stdio {
		return diag.Errorf(diag.Position{}, codeBadCommand, ":save needs the name of a model file, not %s", path).
			WithHint("a model is written as .xmi, .vtml or .vpml")
	}
	if err := s.perform(ctx, &step{kind: saving, text: path}); err != nil {
		return err
	}
	s.saved = s.lastChange()
	return nil
}

func (s *session) list(context.Context, string) error {
	s.world.list(s.app.Stdout)
	return nil
}

func (s *session) quit(context.Context, string) error {
	if s.done = !s.interactive || s.warned || s.lastChange() == s.saved; !s.done {
		s.warned = true
		fmt.Fprintln(s.app.Stderr, "The models have changes that are not saved. Use :save FILE, or quit again to drop them.")
	}
	return nil
}

// lastChange returns the last step that changed the models, or nil.
func (s *session) lastChange() *step {
	for _, step := range slices.Backward(s.history) {
		if step.changed {
			return step
		}
	}
	return nil
}
