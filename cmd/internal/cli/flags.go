package cli

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/memory"
)

// AddQuiet gives a command the flag -q.
func (a *App) AddQuiet(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&a.Quiet, "quiet", "q", false, "print no warnings and no summary")
}

// AddChoice gives a command a flag that takes one of a few words. What value
// holds is the default.
func AddChoice(cmd *cobra.Command, value *string, name, usage string, options ...string) {
	cmd.Flags().Var(&choice{value, options}, name, usage)
	// This fails only for a flag that is missing or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(options, cobra.ShellCompDirectiveNoFileComp))
}

type choice struct {
	value   *string
	options []string
}

func (c *choice) String() string { return *c.value }
func (c *choice) Type() string   { return strings.Join(c.options, "|") }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.options, text) {
		last := len(c.options) - 1
		return errors.New("want " + strings.Join(c.options[:last], ", ") + " or " + c.options[last])
	}
	*c.value = text
	return nil
}

// A sizeFlag holds an amount of memory, or zero if it is not given.
type sizeFlag memory.Size

func (s *sizeFlag) Type() string { return "SIZE" }

func (s *sizeFlag) String() string {
	if *s == 0 {
		return ""
	}
	return memory.Size(*s).String()
}

func (s *sizeFlag) Set(text string) error {
	size, err := memory.ParseSize(text)
	*s = sizeFlag(size)
	return err
}

// A durationFlag holds a time that is not negative.
type durationFlag time.Duration

func (d *durationFlag) Type() string { return "DURATION" }

func (d *durationFlag) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *durationFlag) Set(text string) error {
	duration, err := time.ParseDuration(text)
	if err != nil {
		duration, err = time.ParseDuration(text + "s")
	}
	if err != nil || duration < 0 {
		return errors.New("want a time such as 500ms, 30s or 2m")
	}
	*d = durationFlag(duration)
	return nil
}

// CompleteScripts completes every argument as a script.
func CompleteScripts(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return []cobra.Completion{"vtcl"}, cobra.ShellCompDirectiveFilterFileExt
}

// CompleteScriptThenFiles completes the first argument as a script, and the
// others as any file, since a model may have any extension.
func CompleteScriptThenFiles(cmd *cobra.Command, args []string, word string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return CompleteScripts(cmd, args, word)
	}
	return nil, cobra.ShellCompDirectiveDefault
}
