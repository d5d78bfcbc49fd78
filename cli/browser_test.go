//go:build systems

package cli_test

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/latcat/latcat/internal/testkit"
)

// startBrowser returns the context of a tab in $CHROMIUM, or else in chromium on the PATH.
func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-sync", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 { // Chromium does not start as root with its sandbox
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	testkit.Must(t, chromedp.Do(ctx, chromedp.Navigate("about:blank")))
	return ctx
}

// follow takes steps that lead to another page, and checks that page's text.
func follow(ctx context.Context, t *testing.T, wanted string, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	_, err := chromedp.RunResponse(ctx, steps...)
	testkit.Must(t, err)
	text, err := chromedp.Run(ctx, chromedp.Text(chromedp.CSS("main")))
	if testkit.Must(t, err); !strings.Contains(text, wanted) {
		t.Fatalf("want %q in:\n%s", wanted, text)
	}
}

func TestBrowserSearchesOpensAndIdentifies(t *testing.T) {
	s, ctx := startSite(t), startBrowser(t)
	s.run(hostileRecord, "import", "-")
	file := filepath.Join(t.TempDir(), "table.txt")
	testkit.Must(t, os.WriteFile(file, []byte("2 -1\n-1 2\n"), 0o600))
	for _, withoutScript := range []bool{false, true} {
		_, err := chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: withoutScript})
		testkit.Must(t, err)
		follow(ctx, t, "each class once", chromedp.Navigate(s.url))
		follow(ctx, t, "<b>mine</b>", chromedp.SendKeys(chromedp.CSS(".searchbox input"), "data.author:Ada"+kb.Enter))
		follow(ctx, t, "Ada <script>alert(1)</script>", chromedp.Click(chromedp.CSS(".list tbody a")))
		follow(ctx, t, "Identify", chromedp.Click(chromedp.CSS(`nav a[href="/identify"]`)))
		follow(ctx, t, "Isometric to #2", chromedp.SendKeys(chromedp.CSS("textarea"), "[14, 23; 23, 38]"),
			chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{file}), chromedp.Click(chromedp.CSS(".identify button")))
		follow(ctx, t, "hexagonal", chromedp.Click(chromedp.CSS(".result h3 a")))
	}
}

// With SCREENSHOTS set to a folder, this also leaves a picture of each page there.
func TestBrowserFitsEveryPageToItsScreen(t *testing.T) {
	s, ctx := startSite(t), startBrowser(t)
	s.run(hostileRecord, "import", "-", "../data/examples/generated.gp")
	s.run("", "genus", "--enumerate", "Z^18")
	for name, path := range map[string]string{
		"home": "/", "search": "/search?wait&q=rank:3..18&sort=-aut", "class": "/class/A3?wait", "stored": "/class/r3-1?wait", "plane": "/class/A2?wait",
		"large": "/class/N(A11%20D7%20E6)?wait", "genus": "/genus/I_18?wait", "error": "/class/nothing", "form": "/search?q=colour:red",
		"identify": identifying("[2,1;1,2]\n[14,23;23,38]\n[4,2;2,4]\n[1,2;2,1]"),
	} {
		for width, scheme := range map[int64]string{1200: "light", 375: "dark"} {
			_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
			testkit.Must(t, err)
			follow(ctx, t, "", chromedp.EmulateViewport(width, 700), chromedp.Navigate(s.url+path))
			needed, err := chromedp.Run(ctx, chromedp.Evaluate[int64]("document.documentElement.scrollWidth"))
			if testkit.Must(t, err); needed > width {
				t.Errorf("%s needs %d pixels of %d", path, needed, width)
			}
			if folder := os.Getenv("SCREENSHOTS"); folder != "" {
				picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
				testkit.Must(t, cmp.Or(err, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%s-%s.png", name, scheme)), picture, 0o644)))
			}
		}
	}
}
