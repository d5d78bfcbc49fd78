// Package atomicfile writes a file that appears whole or not at all.
package atomicfile
