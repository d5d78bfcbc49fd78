// Package filelock lets processes take turns at a file.
//
// The locks are the system's, so a process that is killed holds none. A [Queue] only
// makes the order fair: whatever goes wrong with it, the lock alone keeps the processes of
// one machine apart. A shared file system may grant the same lock on every machine, so
// whoever writes also needs a [Claim]. [Pause] has this process give up both before it stops.
package filelock
