// Package shipped lists the scripts of package transformations, and reads what
// the first comment of a script says about it.
package shipped

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/transformations"
)

// A Script is an example that says how to run it.
type Script struct {
	// Name is its slash-separated path, without the extension.
	Name string
	// Summary is the first sentence of its first comment, without the full stop.
	Summary string
	// Command runs it in its own folder.
	Command string
	// Model and Args are the input and the --arg values of Command. Either may be empty.
	Model string
	Args  []string
}

// Scripts returns those in [transformations.FS] that are no tests: first the
// ones at its top, then the ones with a folder of their own.
func Scripts() ([]Script, error) {
	var all []Script
	for _, pattern := range []string{"*.vtcl", "*/*.vtcl"} {
		paths, _ := fs.Glob(transformations.FS(), pattern) // the patterns are well formed
		for _, path := range slices.DeleteFunc(paths, filekind.IsTest) {
			script, err := Read(transformations.FS(), path)
			if err != nil {
				return nil, err
			}
			all = append(all, script)
		}
	}
	return all, nil
}

// Read describes a script that begins as [transformations.FS] promises.
func Read(files fs.FS, path string) (Script, error) {
	source, err := fs.ReadFile(files, path)
	if err != nil {
		return Script{}, err
	}
	paragraph, _, _ := strings.Cut(strings.TrimPrefix(string(source), "// "), "\n//\n")
	sentence, _, _ := strings.Cut(strings.ReplaceAll(paragraph, "\n//", ""), ". ")
	_, command, _ := strings.Cut(string(source), "//     ")
	command, _, _ = strings.Cut(command, "\n")

	s := Script{Name: strings.TrimSuffix(path, string(filekind.Script)), Summary: strings.TrimSuffix(sentence, "."), Command: command}
	previous := ""
	for word := range strings.FieldsSeq(command) {
		if previous == "--arg" {
			s.Args = append(s.Args, word)
		} else if filekind.Of(word).IsModel() && previous != "-o" {
			s.Model = word
		}
		previous = word
	}
	return s, nil
}

// File returns the path of the script.
func (s Script) File() string { return s.Name + string(filekind.Script) }

// HasOwnFolder reports whether all files beside the script belong to it.
func (s Script) HasOwnFolder() bool { return strings.Contains(s.Name, "/") }
