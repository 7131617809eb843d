// Command web builds the playground, which runs Handover in a browser, and serves it or writes it as a static site.
// It needs Go and a clone of the repository.
package main

import (
	"context"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"
)

func main() {
	address := flag.String("addr", "127.0.0.1:8080", "serve on `HOST:PORT`; the default takes another port if its own is in use")
	folder := flag.String("out", "", "write the site into the folder `DIR` instead of serving it")
	flag.Parse()
	if err := run(*address, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "web:", err)
		os.Exit(2)
	}
}

func run(address, folder string) error {
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; see -help", flag.Arg(0))
	}
	fmt.Fprintln(os.Stderr, "Building the playground, which takes up to a minute the first time.")
	files, err := build(context.Background())
	if err != nil {
		return err
	}
	if folder != "" {
		return files.write(folder)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil && flag.NFlag() == 0 {
		listener, err = net.Listen("tcp", "127.0.0.1:0")
	}
	if err != nil {
		return err
	}
	fmt.Printf("Open http://%s/ in a browser. Ctrl-C stops the server.\n", listener.Addr())
	server := http.Server{Handler: files, ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}
