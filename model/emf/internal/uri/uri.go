// Package uri maps the addresses in XMI files to local paths and back. It
// opens nothing.
package uri

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// Unescape decodes %XX sequences. Text in which they are malformed stays as it is.
func Unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// Absolute returns the spelling of a path by which files are told apart.
func Absolute(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return filepath.Clean(path)
}

// IsFile reports whether path is an ordinary file, and so safe to read to its end.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// IsRelative reports whether an address depends on where its file is.
func IsRelative(address string) bool {
	first, _, _ := strings.Cut(address, "/")
	return address == "" || first != "" && !strings.Contains(first, ":")
}

// LocalPath returns the path that an address in the file base stands for. It
// fails for an address with a host, or with a scheme other than file.
func LocalPath(base, address string) (string, bool) {
	if address == "" {
		return base, true
	}
	if rest, ok := strings.CutPrefix(address, "file:"); ok {
		if address = rest; strings.HasPrefix(rest, "///") {
			address = rest[2:]
		}
	}
	path := filepath.FromSlash(Unescape(address))
	switch {
	case len(path) > 1 && strings.Trim(path[:2], `/\`) == "":
		return "", false // a host
	case IsRelative(address):
		return filepath.Join(filepath.Dir(base), path), true
	case address[0] != '/':
		return "", false
	case filepath.VolumeName(path[1:]) != "":
		path = path[1:]
	}
	return filepath.Clean(path), true
}

// WorkspacePath returns the file that platform:/resource/PROJECT/... means if a
// folder above base is the Eclipse workspace.
func WorkspacePath(base, address string) (string, bool) {
	rest, ok := strings.CutPrefix(address, "platform:/resource/")
	if !ok {
		return "", false
	}
	for dir := Absolute(base); dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		if path := filepath.Join(dir, filepath.FromSlash(Unescape(rest))); IsFile(path) {
			return path, true
		}
	}
	return "", false
}

// Relative returns the address of target in the file base. Both paths are absolute.
func Relative(base, target string) string {
	path, err := filepath.Rel(filepath.Dir(base), target)
	if err != nil {
		return "file:/" + Escape(strings.TrimPrefix(filepath.ToSlash(target), "/"), "%#?")
	}
	return Escape(filepath.ToSlash(path), "%#?:")
}

// Escape writes white space, and the ASCII characters in reserved, as %XX.
func Escape(text, reserved string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c <= ' ' || strings.IndexByte(reserved, c) >= 0 {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}
