package command

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/suite"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/atomicfile"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/wording"
)

type testCommand struct {
	app       *cli.App
	runner    suite.Runner
	execution cli.Execution
	filter    string
	junit     string
	verbose   bool

	results []*suite.Result
	warned  map[string]bool
}

func newTest(app *cli.App) *cobra.Command {
	c := &testCommand{app: app, warned: map[string]bool{}}
	cmd := &cobra.Command{
		Use:   "test [PATH...]",
		Short: "Run the tests of scripts",
		Long: `Run each rule marked @test on a fresh model space, and list the rules and patterns
that no test reached. A folder stands for the *_test.vtcl files below it, and the
default is the current one. A test passes if its rule succeeds and its settings
hold. Files are relative to the test, and the limits apply to each test.

  input="FILE"      load this model first (repeatable)
  expected="FILE"   the result must equal this model, as for 'vtcl diff'
  roots="all|new"   which roots count as the result (default as the script says)
  order="ignore"    compare lists whatever their order
  output="FILE"     the test must print this text
  error="CODE"      the test must end with this error, such as rule-failed

The exit status is 1 if a test fails, and 2 if a file of tests is refused.`,
		Example: `  # With this in the machine of closure_test.vtcl:
  #   @test(input="model.xmi", expected="testdata/closed.xmi")
  #   rule sample() = call closure.main();
  vtcl test

  # Accept the results of some tests as their expected files.
  vtcl test --run sample --update`,
		Args:              cli.Args("..."),
		ValidArgsFunction: cli.CompleteScripts,
		RunE:              func(cmd *cobra.Command, paths []string) error { return c.run(cmd.Context(), paths) },
	}
	c.runner.Inputs.AddFlags(cmd)
	cmd.Flags().StringVar(&c.filter, "run", "", "run only the tests whose names match this `REGEXP`")
	cmd.Flags().BoolVar(&c.runner.Update, "update", false, "rewrite the expected files that differ from the results")
	cmd.Flags().StringVar(&c.junit, "junit", "", "also write the results to this `FILE`, as JUnit XML")
	cmd.Flags().BoolVarP(&c.verbose, "verbose", "v", false, "list the tests that pass too, with what they print")
	c.execution.Timeout = 30 * time.Second
	c.execution.AddFlags(cmd)
	app.AddQuiet(cmd)
	return cmd
}

func (c *testCommand) run(ctx context.Context, paths []string) error {
	filter, err := regexp.Compile(c.filter)
	if err != nil {
		return cli.Usagef("", "invalid value %q for --run: %v", c.filter, err)
	}
	if len(paths) == 0 {
		paths = []string{"."}
	}
	scripts, err := cli.FindScripts(paths)
	if err != nil {
		return err
	}
	tests := c.collect(ctx, scripts, paths)
	refused := len(c.results)
	if refused+len(tests) == 0 {
		return cli.Usagef("'vtcl init' starts a folder with one", "there is no *%s file in %s", filekind.TestSuffix, strings.Join(paths, ", "))
	}
	tests = slices.DeleteFunc(tests, func(t *suite.Test) bool { return !filter.MatchString(t.Name()) })
	if refused+len(tests) == 0 {
		return cli.Usagef("-v without --run lists the tests", "no test matches --run %q", c.filter)
	}
	passed, failed := c.runAll(ctx, tests)
	if c.filter == "" && passed+failed == len(tests) && refused == 0 && !c.app.Quiet {
		c.runner.Coverage.Print(c.app.Stdout, scripts)
	}
	return c.conclude(passed, failed, len(tests)-passed-failed, refused)
}

// collect returns the tests of the scripts that are test files or were named.
// A file that is refused gets a result.
func (c *testCommand) collect(ctx context.Context, scripts, named []string) (all []*suite.Test) {
	var seen []string
	for _, script := range scripts {
		isSeen := slices.ContainsFunc(seen, func(other string) bool { return cli.SameFile(script, other) })
		if isSeen || !filekind.IsTest(script) && !slices.Contains(named, script) {
			continue
		}
		seen = append(seen, script)
		var tests []*suite.Test
		program, err := c.app.Compile(ctx, c.runner.Inputs, script, nil)
		if err == nil {
			tests, err = suite.Tests(program)
		}
		if err != nil {
			c.app.Report(err)
			c.results = append(c.results, &suite.Result{File: script, Err: err})
		}
		all = append(all, tests...)
	}
	c.runner.Add(all)
	return all
}

// runAll stops early only at Ctrl-C.
func (c *testCommand) runAll(ctx context.Context, tests []*suite.Test) (passed, failed int) {
	c.runner.Options = c.execution.Options(c.app)
	for _, test := range tests {
		var result *suite.Result
		err := c.app.Guard(ctx, c.execution.Limits, func(ctx context.Context) error {
			result = c.runner.Run(ctx, test)
			return result.Err
		})
		result.Err = err
		c.record(result)
		if err == nil {
			passed++
		} else if failed++; cli.IsInterrupted(err) {
			break
		}
	}
	return passed, failed
}

func (c *testCommand) record(result *suite.Result) {
	c.results = append(c.results, result)
	for _, warning := range result.Warnings {
		if !c.warned[warning.Error()] { // the tests of a file share its warnings
			c.warned[warning.Error()] = true
			c.app.Print(diag.List{warning})
		}
	}
	if result.Err != nil || c.verbose {
		result.Print(c.app.Stdout)
	}
	for _, path := range result.Updated {
		c.app.Notef("updated %s", path)
	}
}

func (c *testCommand) conclude(passed, failed, skipped, refused int) error {
	status, summary := cli.Done, fmt.Sprintf("%d passed, %d failed", passed, failed)
	if failed > 0 {
		status = cli.Failed
	}
	if skipped > 0 {
		summary += fmt.Sprintf(", %d skipped", skipped)
	}
	if refused > 0 {
		status, summary = cli.Refused, summary+", "+wording.Count(refused, "file")+" refused"
	}
	fmt.Fprintln(c.app.Stdout, summary)
	if c.junit == "" {
		return status.Err()
	}
	report, err := suite.JUnit(c.results)
	if err == nil {
		err = atomicfile.WriteFile(c.junit, report)
	}
	return cmp.Or(err, status.Err())
}
