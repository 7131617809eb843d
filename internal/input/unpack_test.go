package input_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/testkit"
)

// packers are the real programs, with the settings that change the layout of a file.
var packers = []string{
	"gzip", "bzip2", "xz", "xz --block-size=40", "xz -T2 --block-size=40 --check=sha256", "xz --check=none", "zstd", "zstd --no-check",
}

const rows = "from,to,length\n1,2,5\n2,3,5\n3,4,17\n4,5,230\n5,6,1\n6,7,44\n7,8,9\n8,9,12\n9,10,3\n"

func pack(t *testing.T, packer, text string) []byte {
	t.Helper()
	words := strings.Fields(packer)
	testkit.Need(t, words[0])
	command := exec.Command(words[0], words[1:]...)
	command.Stdin = strings.NewReader(text)
	return testkit.Must(command.Output())
}

func read(parts ...[]byte) (string, error) {
	text, err := input.Read("f", bytes.NewReader(slices.Concat(parts...)))
	if err != nil {
		return "", err
	}
	return string(text.Data), nil
}

func forEachPacker(t *testing.T, test func(t *testing.T, packer string)) {
	for _, packer := range packers {
		t.Run(packer, func(t *testing.T) { test(t, packer) })
	}
}

func TestJoinedAndPaddedStreamsAreReadWhole(t *testing.T) {
	forEachPacker(t, func(t *testing.T, packer string) {
		stream, empty := pack(t, packer, rows), pack(t, packer, "")
		for _, zeros := range []int{0, 1, 2, 3, 4, 512} {
			padding := make([]byte, zeros)
			if got, err := read(stream, padding); got != rows {
				t.Errorf("%d zeros: got %q, %v", zeros, got, err)
			}
			if got, err := read(stream, padding, empty, stream, padding); got != rows+rows {
				t.Errorf("three streams and %d zeros: got %q, %v", zeros, got, err)
			}
		}
	})
}

func TestLongStreamsAreReadWhole(t *testing.T) {
	var text strings.Builder
	for i := range 30_000 {
		fmt.Fprintln(&text, i, i*i%9973)
	}
	// The second copy refers far back to the first, and the run of one byte gets blocks of its own kind.
	long := text.String() + strings.Repeat("\n", 300_000) + text.String()
	for _, packer := range []string{"gzip", "bzip2 -1", "xz -1", "zstd --long=27"} {
		if got, err := read(pack(t, packer, long)); got != long {
			t.Errorf("%s: got %d of %d bytes, %v", packer, len(got), len(long), err)
		}
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	const longestMagic = 6
	forEachPacker(t, func(t *testing.T, packer string) {
		stream := pack(t, packer, rows)
		for length := 1; length < len(stream); length++ {
			if got, err := read(stream, stream[:length]); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Errorf("%d bytes of a second stream: got %q, %v", length, got, err)
			}
			if got, err := read(stream[:length]); length >= longestMagic && (err == nil || !strings.Contains(err.Error(), "cut off")) {
				t.Errorf("%d of %d bytes: got %q, %v", length, len(stream), got, err)
			}
			// A download that reserved its space ends in zeros, which are right only by luck.
			if got, err := read(stream[:length], make([]byte, 512)); length >= longestMagic && err == nil && got != rows && packer != "zstd --no-check" {
				t.Errorf("%d bytes and zeros: got %q", length, got)
			}
		}
	})
}

func TestTextAfterAStreamIsRefused(t *testing.T) {
	forEachPacker(t, func(t *testing.T, packer string) {
		stream := pack(t, packer, rows)
		want := fmt.Sprintf("ends at byte %d and something else follows", len(stream))
		if _, err := read(stream, []byte("1,3,1\n")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v", err)
		}
	})
}

func TestSkippableZstdFramesAreSkipped(t *testing.T) {
	skippable := []byte("\x50\x2a\x4d\x18\x04\x00\x00\x00note")
	if got, err := read(skippable, pack(t, "zstd", rows), skippable); got != rows {
		t.Errorf("got %q, %v", got, err)
	}
}

// The files hold the rows above. The second block of one asks for 1.5 GiB, and the frame of the other for 2 GiB.
func TestLargeDictionariesAreNotAllocated(t *testing.T) {
	const mostBytes = 16 << 20
	for _, name := range []string{"large-dictionary.csv.xz", "large-window.csv.zst"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got, err := read(testkit.Must(os.ReadFile(testkit.Root("fixtures", "inputs", name))))
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; got != rows || allocated > mostBytes {
			t.Errorf("%s: got %q, %v with %d bytes of memory", name, got, err, allocated)
		}
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	testkit.Must(0, w.WriteHeader(&tar.Header{Name: "f"}))
	testkit.Must(0, w.Close())
	for _, c := range []struct {
		data []byte
		want string
	}{
		{archive.Bytes(), "tar archive"},
		{pack(t, "zstd", archive.String()), "tar archive"},
		{pack(t, "gzip", string(pack(t, "xz", rows))), "packed twice"},
		{pack(t, "xz --format=lzma", rows), "packed with lzma"},
		{pack(t, "xz --delta --lzma2", rows), "filter other than LZMA2"},
	} {
		if _, err := read(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, name := range []string{"large-dictionary.csv.xz", "large-window.csv.zst", "f.cnf.bz2", "f.cnf.zst", "f.tar.gz"} {
		f.Add(testkit.Must(os.ReadFile(testkit.Root("fixtures", "inputs", name))))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := read(data); err == nil && strings.Contains(text, "\x00") {
			t.Errorf("%q passed as text", text)
		}
	})
}
