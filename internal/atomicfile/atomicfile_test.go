package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFiles checks all that is in a folder, as name=content.
func wantFiles(t *testing.T, dir, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var files []string
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		files = append(files, entry.Name()+"="+string(data))
	}
	if got := strings.Join(files, " "); got != want {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func start(t *testing.T, path, content string) *File {
	t.Helper()
	f, err := Create(path)
	must(t, err)
	_, err = f.Write([]byte(content))
	must(t, err)
	return f
}

func TestAbortLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a")
	must(t, WriteFile(path, []byte("old")))
	f := start(t, path, "new")
	if data, _ := os.ReadFile(path); string(data) != "old" {
		t.Errorf("before the commit, the file holds %q", data)
	}
	f.Abort()
	wantFiles(t, dir, "a=old")
}

func TestCommitAllReplacesNoneIfOneFails(t *testing.T) {
	dir := t.TempDir()
	must(t, WriteFile(filepath.Join(dir, "a"), []byte("old")))
	a, b := start(t, filepath.Join(dir, "a"), "new"), start(t, filepath.Join(dir, "b"), "new")
	must(t, b.file.Close())
	if err := CommitAll(a, b); err == nil || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
	wantFiles(t, dir, "a=old")
}

func TestModesAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix modes and links")
	}
	dir := t.TempDir()
	link, file := filepath.Join(dir, "link"), filepath.Join(dir, "real")
	must(t, os.Symlink("real", link))
	must(t, WriteFile(link, []byte("old")))
	must(t, os.Chmod(file, 0o664))
	must(t, WriteFile(link, []byte("new")))
	wantFiles(t, dir, "link=new real=new")
	if info, _ := os.Stat(file); info.Mode().Perm() != 0o664 {
		t.Errorf("the mode is %v", info.Mode())
	}
	must(t, os.Chmod(file, 0o444))
	if err := WriteFile(file, nil); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("a protected file gave %v", err)
	}
}

func TestDevicesAreWrittenDirectly(t *testing.T) {
	must(t, WriteFile(os.DevNull, []byte("x")))
	if runtime.GOOS != "linux" {
		return
	}
	dir := t.TempDir()
	open, err := os.Create(filepath.Join(dir, "log"))
	must(t, err)
	_, err = open.WriteString("before,")
	must(t, err)
	must(t, WriteFile("/dev/fd/"+strconv.Itoa(int(open.Fd())), []byte("after")))
	must(t, open.Close())
	wantFiles(t, dir, "log=before,after")
}

func TestMissingFolder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "no", "a")
	if err := WriteFile(path, nil); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
}
