//go:build unix

package command_test

import (
	"bufio"
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/transformations"
)

func TestWatch(t *testing.T) {
	const metamodel = `<ecore:EPackage xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="own" nsURI="own">
<eClassifiers xsi:type="ecore:EClass" name="Thing"/></ecore:EPackage>`
	const ownModel = `<own:Thing xmlns:own="own" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="own far/own.ecore"/>`
	dir := t.TempDir()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	save := func(name, text string) { // as editors do
		check(os.WriteFile(filepath.Join(dir, "draft"), []byte(text), 0o666))
		check(os.Rename(filepath.Join(dir, "draft"), filepath.Join(dir, name)))
	}
	sample, err := fs.ReadFile(transformations.FS(), "model.xmi")
	check(err)
	check(os.Mkdir(filepath.Join(dir, "far"), 0o777))
	save("model.xmi", string(sample))
	save("far/own.ecore", metamodel)
	save("main.vtcl", `machine main { rule main() = call lib.greet(); }`)

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // only against a hang
	defer cancel()
	cmd := exec.CommandContext(ctx, "vtcl", "run", "main.vtcl", "model.xmi", "--watch", "-o", "out.xmi")
	pipe, err := cmd.StdoutPipe()
	check(err)
	cmd.Dir, cmd.Stderr = dir, cmd.Stdout
	check(cmd.Start())
	lines := bufio.NewScanner(pipe)
	await := func(texts ...string) {
		t.Helper()
		for len(texts) > 0 && lines.Scan() {
			if t.Log(lines.Text()); strings.Contains(lines.Text(), texts[0]) {
				texts = texts[1:]
			}
		}
		if len(texts) > 0 {
			t.Fatalf("vtcl has not said %q", texts[0])
		}
	}

	await("cannot find machine lib", "waiting")
	save("lib.vtcl", `machine lib { rule greet() = println("hello"); }`)
	await("lib.vtcl has changed", "hello", "wrote out.xmi", "waiting")
	save("model.xmi", ownModel)
	await("model.xmi has changed", "hello", "waiting")
	save("far/own.ecore", "<broken")
	await("own.ecore has changed", "error[", "waiting")
	save("far/own.ecore", metamodel)
	await("own.ecore has changed", "hello", "waiting")
	save("main.vtcl", `machine main { rule main() = seq { println("endless"); iterate skip; } }`)
	await("main.vtcl has changed", "endless")
	save("main.vtcl", `machine main { rule main() = seq { println("again"); iterate skip; } }`)
	await("main.vtcl has changed", "again")
	check(cmd.Process.Signal(os.Interrupt))
	if lines.Scan() {
		t.Errorf("after Ctrl-C it says %q", lines.Text())
	}
	check(cmd.Wait())
}
