package sat

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// reply is a message from a worker. For each formula it sends every lemma, and then the answer.
// So the proof grows in the process that checks it, where a memory limit can see it.
//
// Messages are JSON, since linking another encoding would slow the start of every command.
type reply struct {
	Lemma Clause `json:",omitempty"`

	Last        bool   `json:",omitempty"`
	Satisfiable bool   `json:",omitempty"`
	Model       []bool `json:",omitempty"` // an Assignment would not read back what it writes
	Failed      bool   `json:",omitempty"`
}

func (r reply) answer(variables int) (Answer, error) {
	if r.Failed {
		return Answer{}, fmt.Errorf("%w: gophersat failed in a worker", ErrUncertified)
	}
	if !r.Satisfiable {
		return Answer{}, nil
	}
	model := make(Assignment, variables)
	copy(model, r.Model)
	return Answer{Satisfiable: true, Model: model}, nil
}

// ServeWorker answers the requests of [Workers], in a format that may change with each release.
// It returns as soon as the requests end, even in the middle of a search. That happens
// when the process that sent them dies, however it dies, so no worker is left behind.
func ServeWorker(requests io.Reader, replies io.Writer) error {
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	formulas := make(chan *Formula)
	go func() { stop(readRequests(ctx, requests, formulas)) }()
	go func() { stop(answerRequests(ctx, formulas, replies)) }()
	<-ctx.Done()
	err := context.Cause(ctx)
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func readRequests(ctx context.Context, requests io.Reader, formulas chan<- *Formula) error {
	decoder := json.NewDecoder(requests)
	for {
		f := new(Formula)
		if err := decoder.Decode(f); err != nil {
			return err
		}
		if err := f.Validate(); err != nil {
			return err
		}
		select {
		case formulas <- f:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func answerRequests(ctx context.Context, formulas <-chan *Formula, replies io.Writer) error {
	buffered := bufio.NewWriter(replies)
	encoder := json.NewEncoder(buffered)
	sendLemma := func(lemma Clause) error { return encoder.Encode(reply{Lemma: lemma}) }
	for {
		var f *Formula
		select {
		case f = <-formulas:
		case <-ctx.Done():
			return ctx.Err()
		}
		answer, err := streamLemmas(ctx, f, sendLemma)
		failed := errors.Is(err, ErrUncertified)
		if err != nil && !failed {
			return err
		}
		last := reply{Last: true, Satisfiable: answer.Satisfiable, Model: answer.Model, Failed: failed}
		if err := encoder.Encode(last); err != nil {
			return err
		}
		if err := buffered.Flush(); err != nil {
			return err
		}
	}
}
