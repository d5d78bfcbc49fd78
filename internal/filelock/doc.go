// Package filelock lets the processes of one machine take turns at a file.
//
// The locks are the system's, so a process that is killed holds none. A [Queue] only
// makes the order fair: whatever goes wrong with it, the lock alone keeps processes apart.
package filelock
