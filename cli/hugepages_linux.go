package cli

import (
	"runtime"
	"syscall"
)

// hugeHeapBytes covers the heap of a usual run.
const hugeHeapBytes = 96 << 20

// adviseHugePages asks for the start of the heap to be backed by huge pages, which
// saves thousands of page faults. The block is never touched: once it has been
// collected, the allocator reuses its addresses, and the advice stays with them.
func adviseHugePages() {
	_ = syscall.Madvise(make([]byte, hugeHeapBytes), syscall.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}
