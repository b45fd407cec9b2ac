// Package tutorial holds the lessons of "vtcl learn", with their models.
package tutorial

import (
	"embed"
	"io/fs"
)

//go:embed *.md models
var files embed.FS

// FS returns the folder of the course, which docs/teaching.md describes.
func FS() fs.FS { return files }
