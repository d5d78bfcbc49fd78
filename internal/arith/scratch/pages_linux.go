package scratch

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// mapPages asks the kernel to back a slice with memory now. It changes no contents.
func mapPages[T any](slice []T) {
	if len(slice) == 0 {
		return
	}
	first := unsafe.Pointer(&slice[0])
	bytes := unsafe.Slice((*byte)(first), uintptr(len(slice))*unsafe.Sizeof(slice[0]))
	if beforePage := int(-uintptr(first) % uintptr(os.Getpagesize())); beforePage < len(bytes) {
		_ = unix.Madvise(bytes[beforePage:], unix.MADV_POPULATE_WRITE) // only a hint, unknown before Linux 5.14
	}
}
