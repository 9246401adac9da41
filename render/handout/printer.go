package handout

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/cahier-go/cahier/internal/store"
)

// printLimit is how long the browser may take over one file.
const printLimit = 10 * time.Minute

// A printer makes PDF through a browser's command line, which needs no
// connection to the browser and so works alike on every system.
type printer struct {
	browser string
	out     string
	cache   store.Store
}

func newPrinter(out string, cache store.Store) (*printer, error) {
	browser, err := findBrowser()
	return &printer{browser, out, cache}, err
}

// findBrowser returns the path of the browser that prints PDF: the one that
// CAHIER_BROWSER names, or else Chromium, Chrome or Edge.
func findBrowser() (string, error) {
	if name := os.Getenv("CAHIER_BROWSER"); name != "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("CAHIER_BROWSER is %s, which cannot be run; set it to the path of Chromium or Chrome", name)
		}
		return path, nil
	}
	names := []string{"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge", "msedge"}
	switch runtime.GOOS {
	case "darwin":
		for _, app := range []string{"Google Chrome", "Chromium", "Microsoft Edge"} {
			path := "/Applications/" + app + ".app/Contents/MacOS/" + app
			names = append(names, path, os.Getenv("HOME")+path)
		}
	case "windows":
		for _, folder := range []string{"ProgramFiles", "ProgramFiles(x86)", "LocalAppData"} {
			for _, path := range []string{`\Google\Chrome\Application\chrome.exe`, `\Chromium\Application\chrome.exe`, `\Microsoft\Edge\Application\msedge.exe`} {
				names = append(names, os.Getenv(folder)+path)
			}
		}
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("PDF needs Chromium or Chrome, and neither was found; install one (on Debian: sudo apt install chromium), " +
		"or set CAHIER_BROWSER to its path, or build the HTML alone and print it from any browser")
}

func (p *printer) print(ctx context.Context, page []byte) ([]byte, error) {
	if pdf, ok := p.cache.Get(page); ok {
		return pdf, nil
	}
	// The files go in the output folder: a browser installed as a snap has a
	// temporary folder of its own.
	if err := os.MkdirAll(p.out, 0o755); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(p.out, ".printing-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	source, target := filepath.Join(dir, "page.html"), filepath.Join(dir, "page.pdf")
	if err := os.WriteFile(source, page, 0o600); err != nil {
		return nil, err
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run", "--disable-extensions",
		"--disable-background-networking", "--disable-component-update", "--use-mock-keychain", "--password-store=basic",
		"--font-render-hinting=none", "--user-data-dir=" + filepath.Join(dir, "profile"),
		"--no-pdf-header-footer", "--generate-pdf-document-outline", "--print-to-pdf=" + target,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // the browser does not start as root otherwise
	}
	args = append(args, strings.Fields(os.Getenv("CAHIER_BROWSER_FLAGS"))...)
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(source), "/")}
	limited, cancel := context.WithTimeout(ctx, printLimit)
	defer cancel()
	command := exec.CommandContext(limited, p.browser, append(args, address.String())...)
	command.WaitDelay = time.Second
	messages, runErr := command.CombinedOutput()
	pdf, err := os.ReadFile(target)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil || !bytes.Contains(pdf[max(len(pdf)-16, 0):], []byte("%%EOF")):
		return nil, browserError(p.browser, runErr, string(messages))
	}
	p.cache.Put(page, pdf)
	return pdf, nil
}

func browserError(browser string, err error, messages string) error {
	lines := strings.Split(strings.TrimSpace(messages), "\n")
	remedy := "set CAHIER_BROWSER to a working Chromium or Chrome"
	if strings.Contains(messages, "sandbox") {
		remedy = "it could not start its sandbox: install that (on Debian: sudo apt install chromium-sandbox), " +
			"or print without it by setting CAHIER_BROWSER_FLAGS=--no-sandbox"
	}
	if err == nil {
		err = errors.New("it ended")
	}
	return fmt.Errorf("%s made no PDF (%w); %s\n%s", browser, err, remedy, strings.Join(lines[max(len(lines)-5, 0):], "\n"))
}

// destinations returns the page number of each id that a link leads to, in a
// PDF that Chromium wrote: it leaves such objects uncompressed, and writes its
// pages in order.
func destinations(pdf []byte) map[string]int {
	pageOf := map[string]int{}
	for i, match := range regexp.MustCompile(`(\d+) 0 obj\s*<</Type /Page\s`).FindAllSubmatch(pdf, -1) {
		pageOf[string(match[1])] = i + 1
	}
	escaped := regexp.MustCompile(`#[0-9A-Fa-f]{2}`)
	pages := map[string]int{}
	for _, match := range regexp.MustCompile(`/([^\s/\[]+) \[(\d+) 0 R /XYZ`).FindAllSubmatch(pdf, -1) {
		name := escaped.ReplaceAllStringFunc(string(match[1]), func(code string) string {
			b, _ := strconv.ParseUint(code[1:], 16, 8)
			return string([]byte{byte(b)})
		})
		if id, err := url.PathUnescape(name); err == nil {
			pages[id] = pageOf[string(match[2])]
		}
	}
	return pages
}
