package filelock

import (
	"context"
	"sync"
)

// turns admits the holders of locks in this process.
var turns struct {
	sync.RWMutex // held to read by each turn, and to write by Pause

	// mu guards the context of the turns, which Pause ends.
	mu  sync.Mutex
	ctx context.Context //nolint:containedctx // it stands for the process, not for a call
	end context.CancelFunc
}

// BeginTurn must be called before a lock that others need is taken or waited for. It
// blocks while the process is paused. When turn ends, the caller must soon give up
// that lock or wait. It calls finish once it has, for this or any other reason.
func BeginTurn() (turn context.Context, finish func()) {
	turns.RLock()
	turn, _ = currentTurn()
	return turn, turns.RUnlock
}

func currentTurn() (context.Context, context.CancelFunc) {
	turns.mu.Lock()
	defer turns.mu.Unlock()
	if turns.ctx == nil {
		turns.ctx, turns.end = context.WithCancel(context.Background())
	}
	return turns.ctx, turns.end
}

// Pause returns once every turn has finished, and lets none begin until resume is called.
// The process can then be stopped without keeping others waiting. Pauses must not overlap.
func Pause() (resume func()) {
	_, end := currentTurn()
	end()
	turns.Lock()
	return func() {
		turns.ctx = nil // no turn is there to read it
		turns.Unlock()
	}
}
