package repl

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/lsp"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/stdlib"
)

const mostCompletions = 200

// complete splits a line around the word before the cursor, and returns what
// that word could become. It leaves the world as it is, since no step records it.
func (w *world) complete(line string, cursor int) (head string, words []string, tail string) {
	runes := []rune(line)
	head, tail = string(runes[:cursor]), string(runes[cursor:])
	var word string
	switch name, argument, hasArgument := strings.Cut(head, " "); {
	case strings.TrimSpace(head) == "":
		return head, []string{"  "}, tail // so pasted text keeps its indentation
	case strings.HasPrefix(name, ":") && hasArgument:
		word = strings.TrimSpace(argument)
		words = filesBeside(word)
	case strings.HasPrefix(name, ":"):
		word = name
		for _, c := range commands() {
			words = append(words, c.name)
		}
	default:
		word = head[len(strings.TrimRightFunc(head, isInName)):]
		if word == "" {
			return head, []string{" "}, tail
		}
		words = slices.Concat(lsp.Words(), w.definedNames(word), w.elementNames(word))
	}
	words = slices.DeleteFunc(words, func(candidate string) bool { return !strings.HasPrefix(candidate, word) })
	slices.Sort(words)
	return strings.TrimSuffix(head, word), slices.Compact(words), tail
}

func isInName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_.@", r)
}

func filesBeside(path string) (paths []string) {
	folder, _ := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // one that cannot be read offers nothing
	for _, entry := range entries {
		path := folder + entry.Name()
		if cli.IsDir(path) {
			path += string(filepath.Separator)
		}
		paths = append(paths, path)
	}
	return paths
}

// definedNames returns the variables, the members, and the machines in reach,
// with the members of the one that word starts with.
func (w *world) definedNames(word string) (names []string) {
	for _, v := range w.variables {
		names = append(names, v.Name)
	}
	for _, m := range w.members {
		names = append(names, m.Declaration().Name.Text())
	}
	folders := []fs.FS{stdlib.FS()}
	for _, folder := range slices.Concat([]string{"."}, w.folders, w.inputs.Include) {
		folders = append(folders, os.DirFS(folder))
	}
	for _, folder := range folders {
		files, _ := fs.Glob(folder, "*.vtcl") // the pattern is well formed
		for _, file := range files {
			machine := strings.TrimSuffix(file, "vtcl")
			if !strings.HasPrefix(word, machine) {
				names = append(names, machine)
			} else if source, err := fs.ReadFile(folder, file); err == nil {
				tree, _ := lang.Parse(file, source)
				for _, m := range tree.Machine.Members {
					names = append(names, machine+m.Declaration().Name.Text())
				}
			}
		}
	}
	return names
}

// elementNames returns those that can follow the last dot of a word, or the
// short names that start with a word without one.
func (w *world) elementNames(word string) (names []string) {
	parts := strings.Split(word, ".")
	parts = parts[:len(parts)-1]
	owner := word[:strings.LastIndexByte(word, '.')+1]
	add := func(name string) {
		if scan.IsWord(name) && strings.HasPrefix(owner+name, word) && len(names) < mostCompletions {
			names = append(names, owner+name)
		}
	}
	program := w.importsOnly()
	loaded, _ := lang.Bind(program, w.space, nil)
	below := loaded.Below(parts)
	// Metamodels that no input has needed yet are read into a space of their own.
	if spare, err := w.newStore(); err == nil {
		inReach, _ := lang.Bind(program, spare.Space(), spare)
		maps.Copy(below, inReach.Below(parts))
	}
	for _, name := range slices.Sorted(maps.Keys(below)) {
		add(name)
	}
	packages := w.space.Lookup("nemf.packages")
	for e := model.Root + 1; owner == "" && e < w.space.Limit() && len(names) < mostCompletions; e++ {
		if w.space.IsEntity(e) && !w.space.HasGeneratedName(e) && !scan.IsVariable(w.space.Name(e)) && !w.space.IsBelow(e, packages) {
			add(w.space.Name(e))
		}
	}
	return names
}

// importsOnly returns a program in which names mean what they do in the session.
func (w *world) importsOnly() *lang.Program {
	source := usualImports
	for _, name := range w.imports {
		source += " import " + name.Text() + ";"
	}
	program, _ := lang.LoadSource("", []byte(source+" machine names {}"), lang.Options{})
	return program
}
