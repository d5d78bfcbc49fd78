package scratch

// Fresh is make, for a slice that is about to be written all over. Memory that the process
// has not used before is mapped in one call, and not by a fault on each page. That saves
// about a quarter of the cost (BenchmarkFresh), which for Leech is a third of the whole time.
func Fresh[T any](n int) []T {
	slice := make([]T, n)
	mapPages(slice)
	return slice
}
