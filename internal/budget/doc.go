// Package budget stops a computation that runs out of time or memory, or whose
// context ends.
//
// Kernels report their work to a [Meter], which unwinds the stack when a limit
// is passed. Every exported entry point turns that into an error with
// [Meter.Finish] or [Catch], so the inner loops carry no error values.
package budget
