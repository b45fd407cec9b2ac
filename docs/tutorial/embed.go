// Package tutorial holds the lessons of "vtcl learn", with their models.
package tutorial

import "embed"

// Files is the folder of the course.
//
//go:embed *.md models
var Files embed.FS
