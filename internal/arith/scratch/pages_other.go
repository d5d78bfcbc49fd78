//go:build !linux

package scratch

func mapPages[T any]([]T) {}
