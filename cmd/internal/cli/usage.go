package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/suggest"
)

const codeUsage diag.Code = "usage"

// Usagef returns an error in the command line. An empty hint points to the help.
func Usagef(hint, format string, args ...any) error {
	return Refuse(diag.Errorf(diag.Position{}, codeUsage, format, args...).WithHint(hint))
}

// executeWithUsageErrors runs cobra, and words its complaints as diagnostics.
func executeWithUsageErrors(root *cobra.Command) error {
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(flagError)
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	started := false
	prepare(root, &started)

	cmd, err := root.ExecuteC()
	if err != nil && !started && diag.From(err) == nil {
		err = Usagef("", "%v", err)
	}
	if d, ok := errors.AsType[*diag.Diagnostic](err); ok && d.Code == codeUsage && d.Hint == "" {
		d.Hint = fmt.Sprintf("see '%s --help'", cmd.CommandPath())
	}
	return err
}

// prepare has each command note its start, and each group refuse a command
// that it lacks.
func prepare(cmd *cobra.Command, started *bool) {
	switch {
	case cmd.HasSubCommands():
		cmd.Args = unknownCommand
		if !cmd.Runnable() {
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	case cmd.Name() == "help":
		cmd.Args = func(help *cobra.Command, topic []string) error {
			found, rest, _ := help.Root().Find(topic) // fails only for a group without Args
			return unknownCommand(found, rest)
		}
	}
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		prepare(sub, started)
	}
}

func unknownCommand(group *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, sub := range group.Commands() {
		names = append(names, sub.Name())
	}
	hint := suggest.Hint(args[0], names)
	if filekind.IsScript(args[0]) {
		hint = "to run a script: vtcl run " + args[0]
	}
	return Usagef(cmp.Or(hint, fmt.Sprintf("see '%s --help'", group.CommandPath())), "unknown command %q", args[0])
}

func flagError(cmd *cobra.Command, err error) error {
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		return unknownCommand(cmd, cmd.Flags().Args())
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return unknownFlag(cmd, unknown)
	}
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return Usagef("", "%v", err)
	}
	flag, hint := invalid.GetFlag(), ""
	if c, ok := flag.Value.(*choice); ok {
		hint = suggest.Hint(invalid.GetValue(), c.options)
	}
	return Usagef(hint, "invalid value %q for --%s: %s", invalid.GetValue(), flag.Name, wanted(flag, invalid.Unwrap()))
}

func unknownFlag(cmd *cobra.Command, err *pflag.NotExistError) error {
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	if letters := err.GetSpecifiedShortnames(); letters != "" {
		return Usagef(suggest.Hint("--"+letters, names), "unknown flag -%s", letters)
	}
	name := "--" + err.GetSpecifiedName()
	return Usagef(suggest.Hint(name, names), "unknown flag %s", name)
}

// wanted says what a flag takes, without the Go parser's own wording.
func wanted(flag *pflag.Flag, cause error) string {
	switch flag.Value.Type() {
	case "bool":
		return "want true or false"
	case "int", "int64":
		return "want a whole number"
	case "uint", "uint64":
		return "want a whole number, 0 or more"
	}
	return cause.Error()
}

// Args returns a check of a command's arguments. Each name is one that it
// needs, except that "..." at the end allows any number more.
func Args(names ...string) cobra.PositionalArgs {
	open := len(names) > 0 && names[len(names)-1] == "..."
	if open {
		names = names[:len(names)-1]
	}
	return func(cmd *cobra.Command, args []string) error {
		hint := "usage: " + cmd.UseLine()
		switch {
		case len(args) < len(names):
			return Usagef(hint, "missing %s", names[len(args)])
		case len(args) > len(names) && !open:
			return Usagef(hint, "unexpected argument %q", args[len(names)])
		}
		return nil
	}
}
