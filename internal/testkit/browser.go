package testkit

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// A Browser is one tab of a headless Chromium, driven by the DevTools protocol over a pair of pipes.
type Browser struct {
	t        testing.TB
	requests *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
}

// devToolsResult has the fields that are used of any method's result.
type devToolsResult struct {
	TargetID, SessionID string
	Result              struct{ Value string }
	ExceptionDetails    json.RawMessage
}

// NewBrowser skips the test without Chromium, as [Need] does, and closes it after the test.
func NewBrowser(t testing.TB) *Browser {
	Need(t, "chromium")
	profile := Must(os.MkdirTemp("", "chromium"))
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	theirInput, requests, err := os.Pipe()
	Must(0, err)
	replies, theirOutput, err := os.Pipe()
	Must(0, err)
	chromium := exec.Command("chromium", args...)
	chromium.ExtraFiles = []*os.File{theirInput, theirOutput}
	Must(0, chromium.Start())
	Must(0, theirInput.Close())
	Must(0, theirOutput.Close())
	t.Cleanup(func() {
		// It exits when its pipes close. Its children may still write to the profile, so that is no t.TempDir.
		_, _ = requests.Close(), replies.Close()
		_ = chromium.Wait()
		_ = os.RemoveAll(profile)
	})
	b := &Browser{t: t, requests: requests, replies: bufio.NewReader(replies)}
	tab := b.call("Target.createTarget", `{"url": "about:blank"}`).TargetID
	b.session = b.call("Target.attachToTarget", `{"flatten": true, "targetId": `+Quote(tab)+`}`).SessionID
	return b
}

// Quote makes a string of JSON and JavaScript.
func Quote(text string) string { return string(Must(json.Marshal(text))) }

func (b *Browser) call(method, parameters string) devToolsResult {
	b.t.Helper()
	b.lastID++
	session := ""
	if b.session != "" {
		session = `, "sessionId": ` + Quote(b.session)
	}
	Must(fmt.Fprintf(b.requests, `{"id": %d, "method": %q, "params": %s%s}`+"\x00", b.lastID, method, parameters, session))
	for {
		var reply struct {
			ID     int
			Result devToolsResult
			Error  json.RawMessage
		}
		Must(0, json.Unmarshal(bytes.TrimSuffix(Must(b.replies.ReadBytes(0)), []byte{0}), &reply))
		if reply.ID == b.lastID {
			if reply.Error != nil {
				reply.Result.ExceptionDetails = reply.Error
			}
			return reply.Result
		}
	}
}

// Open goes to an address, and waits until it has loaded.
func (b *Browser) Open(address string) {
	b.t.Helper()
	b.call("Page.navigate", `{"url": `+Quote(address)+`}`)
	b.Expect(`location.protocol !== "about:" && document.readyState`, "complete")
}

// Resize sets the size of the window in pixels.
func (b *Browser) Resize(width, height int) {
	b.call("Emulation.setDeviceMetricsOverride", fmt.Sprintf(`{"width": %d, "height": %d, "deviceScaleFactor": 1, "mobile": false}`, width, height))
}

// Run runs statements in the page.
func (b *Browser) Run(script string) {
	b.t.Helper()
	if failure := b.evaluate(script + `; ""`).ExceptionDetails; failure != nil {
		b.t.Fatalf("%s: %s", script, failure)
	}
}

func (b *Browser) evaluate(script string) devToolsResult {
	return b.call("Runtime.evaluate", `{"expression": `+Quote(script)+`}`)
}

// Expect waits until an expression, as a string, contains what is wanted.
func (b *Browser) Expect(expression, want string) {
	b.t.Helper()
	const patience, pause = time.Minute, 20 * time.Millisecond // only a failure waits that long
	for start := time.Now(); ; time.Sleep(pause) {
		got := b.evaluate("String(" + expression + ")")
		if strings.Contains(got.Result.Value, want) {
			return
		}
		if time.Since(start) > patience {
			b.t.Fatalf("%s is %q %s, want %q", expression, got.Result.Value, got.ExceptionDetails, want)
		}
	}
}
