// Package timeout gives time limits one meaning everywhere: 0 is no limit.
package timeout

import (
	"context"
	"time"
)

// Context returns a context that ends after the limit, unless that is 0.
func Context(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(parent)
	}
	return context.WithTimeout(parent, limit)
}
