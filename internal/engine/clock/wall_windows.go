package clock

import (
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	kernel32  = windows.NewLazySystemDLL("kernel32.dll")
	counter   = kernel32.NewProc("QueryPerformanceCounter")
	frequency = sync.OnceValue(func() int64 { return query(kernel32.NewProc("QueryPerformanceFrequency")) })
)

func query(procedure *windows.LazyProc) (value int64) {
	_, _, _ = procedure.Call(uintptr(unsafe.Pointer(&value))) // neither call fails on Windows XP or later
	return value
}

// Wall is the time that has passed, by the performance counter. time.Since may tick only every 15.6 ms here,
// which is longer than a segment.
func Wall() time.Duration { return fromTicks(query(counter), frequency()) }
