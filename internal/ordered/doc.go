// Package ordered maps a stream on many threads and keeps its order.
package ordered
