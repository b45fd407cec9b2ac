// Package memory paces the garbage collector and enforces a limit on the memory
// of the process.
package memory

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A Size is a number of bytes.
type Size int64

// The binary units.
const (
	KiB Size = 1 << (10 * (iota + 1))
	MiB
	GiB
	TiB
)

// ParseSize reads a positive size such as "512MiB", "2G" or "1.5GB". The units
// KB, MB, GB and TB are decimal, and all others binary. Case is ignored.
func ParseSize(text string) (Size, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	bytes := number * float64(unit(text[len(digits):]))
	if err != nil || !(bytes >= 1 && bytes < math.MaxInt64) {
		return 0, errors.New("want a size such as 512MiB or 2GB")
	}
	return Size(bytes), nil
}

// unit returns the size that a suffix stands for, or 0.
func unit(suffix string) Size {
	suffix = strings.ToLower(suffix)
	if suffix == "" || suffix == "b" {
		return 1
	}
	binary, decimal := KiB, Size(1000)
	for _, prefix := range []string{"k", "m", "g", "t"} {
		switch suffix {
		case prefix, prefix + "ib":
			return binary
		case prefix + "b":
			return decimal
		}
		binary, decimal = binary*KiB, decimal*1000
	}
	return 0
}

// String returns the size in a binary unit, to one decimal place.
func (s Size) String() string {
	value, name := float64(s), "bytes"
	for _, larger := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if value < 1024 {
			break
		}
		value, name = value/1024, larger
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", value), ".0") + " " + name
}
