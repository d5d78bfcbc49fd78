//go:build unix

package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func lock(file *os.File, exclusive, wait bool) error {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	if !wait {
		how |= unix.LOCK_NB
	}
	for {
		switch err := unix.Flock(int(file.Fd()), how); {
		case errors.Is(err, unix.EWOULDBLOCK):
			return ErrHeld
		case !errors.Is(err, unix.EINTR):
			return err
		}
	}
}

// device returns the number of the mounted file system that has a file.
func device(file *os.File) uint64 {
	var info unix.Stat_t
	_ = unix.Fstat(int(file.Fd()), &info)
	return uint64(info.Dev) //nolint:unconvert // its type depends on the system
}
