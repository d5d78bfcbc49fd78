//go:build !unix

package cli

// suspendPolitely does nothing where no signal stops a process.
func suspendPolitely() {}
