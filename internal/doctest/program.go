package doctest

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
)

const (
	scriptName = "example.vtcl"
	// Unlike XMI, this format holds whatever an example may build.
	resultName = "example.vpml"
)

func (r *Runner) runProgram(ctx context.Context, e example) error {
	script := complete(e.text)
	if err := r.writeFile(scriptName, script); err != nil {
		return err
	}
	args := []string{"check", scriptName}
	if strings.Contains(script, "rule main(") {
		args = []string{"run", scriptName, "-o", resultName}
		if r.Model != "" {
			args = append(args, r.Model)
		}
	}
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, "vtcl", args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = r.Dir, &stdout, &stderr
	failed, err := exitedBadly(cmd.Run())
	if err != nil {
		return err
	}
	heads, hasError := diagnostics(stderr.String())
	if err := compare(stdout.String()+heads, e.output); err != nil {
		return fmt.Errorf("%w\nand its standard error was\n%s", err, indent(tidy(stderr.String())))
	}
	if failed != hasError {
		return fmt.Errorf("%s does not agree with the standard error\n%s", cmd.ProcessState, indent(stderr.String()))
	}
	return nil
}

// complete adds what a whole file needs around members or statements.
func complete(text string) string {
	startsLine := func(words string) bool {
		return regexp.MustCompile(`(?m)^(` + words + `) `).MatchString(text)
	}
	if startsLine("machine") {
		return text
	}
	if !startsLine("rule|gtrule|pattern|shareable|asmfunction") {
		text = "rule main() = seq {\n" + text + "}\n"
	}
	return "import nemf.ecore.datatypes;\nimport nemf.packages;\nmachine example {\n" + text + "}\n"
}

// diagnostics returns the first line of each diagnostic, from its severity on.
func diagnostics(stderr string) (heads string, hasError bool) {
	head := regexp.MustCompile(`(?m)^(?:\S+: )?((error|warning)\[.*\n)`)
	for _, match := range head.FindAllStringSubmatch(stderr, -1) {
		heads += match[1]
		hasError = hasError || match[2] == "error"
	}
	return heads, hasError
}

// exitedBadly tells a command that ran and failed from one that could not run.
func exitedBadly(err error) (bool, error) {
	if _, ok := errors.AsType[*exec.ExitError](err); ok {
		return true, nil
	}
	return false, err
}
