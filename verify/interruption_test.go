package verify

import (
	"context"
	"testing"
	"time"
)

func TestAnInterruptionDropsOnlyAFailureThatItMayHaveCaused(t *testing.T) {
	killed := &Failure{Kind: Crash, variant: "signal: terminated"}
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		ctx           context.Context
		first, second *Failure
		age           time.Duration
		stands        bool
	}{
		"just before the interruption": {ctx: interrupted, first: killed},
		"another crash follows":        {ctx: interrupted, first: killed, second: &Failure{Kind: Crash}},
		"it repeats":                   {ctx: interrupted, first: killed, second: killed, stands: true},
		"long before the interruption": {ctx: interrupted, first: killed, age: time.Minute, stands: true},
		"we stopped the program":       {ctx: interrupted, first: &Failure{Kind: TimeOut}, stands: true},
		"no interruption follows":      {ctx: t.Context(), first: killed, age: signalLag - time.Second/10, stands: true},
	} {
		outcomes := []*outcome{{}, {failure: c.first, ended: time.Now().Add(-c.age), confirmed: c.second.sameAs(c.first)}}
		kept := watchInterruption(c.ctx).withoutSignalledFailures(outcomes)
		if len(kept) != either(c.stands, 2, 1) {
			t.Errorf("%s: %d outcomes are kept", name, len(kept))
		}
	}
}
