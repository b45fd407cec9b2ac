package doctest

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
)

// A command is one step of a shell session, with what the page says it prints.
type command struct{ line, output string }

func (r *Runner) runConsole(ctx context.Context, e example) error {
	commands, err := splitSession(e.text)
	if err != nil {
		return err
	}
	anyFailed := false
	for _, c := range commands {
		output, failed, err := r.shell(ctx, c.line)
		if err == nil {
			err = compare(output, c.output)
		}
		if err == nil && failed && !e.fails {
			err = errors.New(`the command failed, and the block is not marked "fails"`)
		}
		if err != nil {
			return fmt.Errorf("$ %s%w", c.line, err)
		}
		anyFailed = anyFailed || failed
	}
	if e.fails && !anyFailed {
		return errors.New(`the block is marked "fails", and every command succeeded`)
	}
	return nil
}

func splitSession(text string) ([]command, error) {
	var commands []command
	for line := range strings.Lines(text) {
		last := len(commands) - 1
		switch {
		case strings.HasPrefix(line, "$ "):
			commands = append(commands, command{line: line[len("$ "):]})
		case last < 0:
			return nil, errors.New(`a console block must begin with "$ "`)
		case strings.HasSuffix(commands[last].line, "\\\n"):
			commands[last].line += line
		default:
			commands[last].output += line
		}
	}
	return commands, nil
}

// shell runs one command line and follows it if it changes the folder.
func (r *Runner) shell(ctx context.Context, line string) (output string, failed bool, err error) {
	// All that the command prints goes to one stream, which frees the other for pwd.
	script := "{\n" + line + "\n} 1>&2\nstatus=$?; pwd; exit $status"
	var printed, folder strings.Builder
	cmd := exec.CommandContext(ctx, "sh", "-c", script)
	cmd.Dir, cmd.Stdout, cmd.Stderr = r.Dir, &folder, &printed
	failed, err = exitedBadly(cmd.Run())
	if folder.Len() > 0 {
		r.Dir = strings.TrimSuffix(folder.String(), "\n")
	}
	return printed.String(), failed, err
}
