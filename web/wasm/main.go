//go:build js && wasm

// Command wasm is the library inside the playground's Web Worker. It answers each message with JSON.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"github.com/handover/handover/web/internal/playground"
)

func main() {
	messages := make(chan js.Value, 1) // the page sends one at a time
	// A callback must not block, so the work is done below. The result's type is that of syscall/js.
	js.Global().Set("ask", js.FuncOf(func(_ js.Value, args []js.Value) any {
		messages <- args[0]
		return nil
	}))
	for message := range messages {
		reply, _ := json.Marshal(answer(message)) // it has only strings
		js.Global().Call("postMessage", string(reply))
	}
}

func answer(message js.Value) playground.Response {
	if file := message.Get("bytes"); !file.IsUndefined() {
		data := make([]byte, file.Length())
		js.CopyBytesToGo(data, file)
		return playground.Open(message.Get("name").String(), data)
	}
	var request playground.Request
	if err := json.Unmarshal([]byte(message.Get("request").String()), &request); err != nil {
		return playground.Response{Error: err.Error()}
	}
	return playground.Run(context.Background(), request)
}
