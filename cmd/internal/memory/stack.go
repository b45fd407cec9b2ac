package memory

import "runtime"

// GrowStack has the stack of the calling goroutine copied once, while it is
// shallow. Letting it double frame by frame takes a good part of a short run.
func GrowStack() { reserve(false) }

//go:noinline
func reserve(never bool) {
	if never {
		var room [24 << 10]byte
		runtime.KeepAlive(&room)
	}
}
