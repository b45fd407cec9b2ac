//go:build !linux

package bigslice

func adviseHuge([]byte) {}

func populate([]byte) {}
