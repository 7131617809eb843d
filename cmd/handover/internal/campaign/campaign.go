package campaign

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/verify"
)

// Flags has the flags of a campaign, with these defaults.
func Flags(count int, timeout string) []cli.Flag {
	return []cli.Flag{
		flags.Text("count", strconv.Itoa(count), "the number `N` of cases, in all shards together; with paths, all files"),
		flags.Seed(), flags.Timeout(timeout, "for each run of the program, and for each solve"), flags.Jobs(), flags.MaxMemory(),
		flags.Switch("keep-going", "run every case, and sum up the failures"),
		flags.Text("shard", "", "run only the part `I/N` of the cases, with I from 1 to N"),
		flags.Text("out", "handover-failure", "leave a counterexample in the folder `DIR`"),
		flags.Text("junit", "", "also write a JUnit report to `FILE`"), flags.JSON(), flags.Output(),
	}
}

// Read reads those flags, and the program after "--".
func Read(r *flags.Reader) verify.Campaign {
	c := verify.Campaign{Count: r.Whole("count", 1), Seed: r.Seed(), Timeout: r.Timeout(), Jobs: r.Whole("jobs", 1), KeepGoing: r.Bool("keep-going")}
	if r.IsSet("shard") {
		index, total, _ := strings.Cut(r.String("shard"), "/")
		c.Shard, _ = strconv.Atoi(index) // 0 is refused below
		c.Shards, _ = strconv.Atoi(total)
		if c.Shard < 1 || c.Shard > c.Shards {
			r.Fail("shard", fmt.Errorf("%q is not I/N with I from 1 to N", r.String("shard")))
		}
	}
	c.Command = files.Program(r)
	return c
}

// Supervise runs the campaign under the memory limit, and shows its progress.
func Supervise(ctx context.Context, campaign *verify.Campaign, memory uint64, run func(context.Context) (*verify.Summary, error)) (*verify.Summary, error) {
	if len(campaign.Command) > 0 {
		process.ShareSuspension()
	}
	m := process.NewMonitor(ctx, memory, false)
	process.AddBallast(m.Context)
	closeBar := showProgress(campaign)
	summary, err := run(m.Context)
	closeBar()
	outOfMemory := m.Stop()
	if outOfMemory && err == nil && summary.Interrupted {
		terminal.Warn(process.ErrMemory.Error())
	}
	return summary, err
}

// showProgress gives a long campaign a bar on a terminal, and returns the function that removes it.
func showProgress(c *verify.Campaign) (closeBar func()) {
	var bar *progressbar.ProgressBar
	if start := time.Now(); terminal.IsTerminal(os.Stderr) {
		c.Progress = func(done, total int) {
			if bar == nil && time.Since(start) > time.Second/2 {
				bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowCount(), progressbar.OptionThrottle(time.Second/10))
			}
			if bar != nil {
				_ = bar.Set(done) // a bar that cannot be drawn is no reason to stop
			}
		}
	}
	return func() {
		if bar != nil {
			fmt.Fprint(os.Stderr, "\r\x1b[K")
		}
	}
}
