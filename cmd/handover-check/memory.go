package main

import (
	"errors"
	"io"
	"regexp"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"
)

const (
	// watchEvery is short enough that a check allocates only some megabytes between two looks.
	watchEvery = 5 * time.Millisecond
	// collectAtPercent of the limit, the collector does all it can, so that mere garbage causes no refusal.
	collectAtPercent = 80
)

// sizeForm has few enough digits that no size overflows.
var sizeForm = regexp.MustCompile(`^(?:([1-9][0-9]{0,5}) ?([KMGT])I?B?|([1-9][0-9]{0,17})B?)$`)

// parseSize reads a number of bytes such as 500MB or 4GiB. Each unit is 1,024 of the one before.
func parseSize(text string) (int64, error) {
	parts := sizeForm.FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		return 0, errors.New("--max-memory needs a size such as 500MiB or 4GiB, not " + quote(text))
	}
	size, err := strconv.ParseInt(parts[1]+parts[3], 10, 64)
	if parts[2] != "" {
		size <<= 10 * (1 + strings.Index("KMGT", parts[2]))
	}
	return size, err
}

// checkWithin is check, unless the process comes to hold more than maxBytes. It watches from outside, so it sees every
// cause of growth. It then leaves the check running, so the process must exit.
func (c *checker) checkWithin(maxBytes int64, instance, certificate io.Reader) (v verdict, warning string, err error) {
	debug.SetMemoryLimit(maxBytes / 100 * collectAtPercent)
	type outcome struct {
		verdict verdict
		err     error
	}
	done := make(chan outcome, 1)
	go func() {
		v, err := c.check(instance, certificate)
		done <- outcome{v, err}
	}()
	for memoryHeld() <= uint64(maxBytes) {
		select {
		case o := <-done:
			return o.verdict, c.warning, o.err
		case <-time.After(watchEvery):
		}
	}
	reason := "checking needs more than " + strconv.FormatInt(maxBytes, 10) + " bytes of memory; --max-memory raises the limit"
	refused := &refusal{int(c.line.Load()), reason}
	if refused.line == noLine {
		return verdict{}, "", refused
	}
	return invalid(refused), "", nil
}

func memoryHeld() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
