//go:build unix

package e2e_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/look"
)

const (
	nobody = 65534
	limit  = 10 * time.Minute // for any step, on a machine that is busy with other tests
)

// A student is not root, and has an empty home folder and Go.
type student struct{ home, path string }

func newStudent(t *testing.T) student {
	goProgram, err := exec.LookPath("go")
	require.NoError(t, err)
	s := student{filepath.Join(work, "Zoë King"), filepath.Dir(goProgram) + ":/usr/bin:/bin"}
	require.NoError(t, os.Mkdir(s.home, 0o755))
	if os.Geteuid() == 0 {
		require.NoError(t, os.Chown(s.home, nobody, nobody))
	}
	return s
}

func (s student) command(line string) *exec.Cmd {
	cmd := exec.Command("bash", "-c", typed(line))
	cmd.Dir, cmd.Env = s.home, []string{"HOME=" + s.home, "PATH=" + s.path, "LANG=C.UTF-8"}
	if os.Geteuid() == 0 {
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	return cmd
}

// A server is what Jupyter records of itself.
type server struct{ URL, Token string }

// lab runs the program of a release archive until the end of the test.
func (s student) lab(t *testing.T) server {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	port := listener.Addr().(*net.TCPAddr).Port
	listener.Close()

	cmd := s.command("./cahier lab")
	cmd.Env = append(cmd.Env, fmt.Sprint("JUPYTER_PORT=", port), "BROWSER=true") // a browser that does nothing
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = t.Output(), t.Output(), time.Second
	require.NoError(t, cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait(); close(ended) }()
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM) // it may have ended
		assert.NoError(t, <-ended, "Jupyter ends cleanly")
	})
	for deadline := time.After(limit); ; {
		select {
		case err := <-ended:
			require.FailNow(t, "lab has ended", "%v", err)
		case <-deadline:
			require.FailNow(t, "Jupyter did not start")
		case <-time.After(100 * time.Millisecond):
		}
		records, _ := filepath.Glob(filepath.Join(s.home, ".local/share/jupyter/runtime/*server-*.json"))
		for _, record := range records {
			var found server
			if data, _ := os.ReadFile(record); json.Unmarshal(data, &found) == nil {
				return found
			}
		}
	}
}

func TestLabFromAnEmptyHome(t *testing.T) {
	cahier, err := built()
	require.NoError(t, err)
	s := newStudent(t)
	download := filepath.Join(s.home, "cahier")
	require.NoError(t, os.Link(cahier, download))
	notebook := filepath.Join(s.home, "cahier-notebooks", "01-csp.ipynb")

	t.Run("Jupyter", func(t *testing.T) {
		jupyter := s.lab(t)
		require.NoError(t, os.Remove(download))
		t.Run("JupyterLab's client library", func(t *testing.T) {
			printed, err := output(nil, "node", "testdata/lab-client/client.js", jupyter.URL, jupyter.Token)
			require.NoError(t, err)
			assert.Contains(t, printed, "all steps passed")
		})
		t.Run("chapter 1 in a browser", func(t *testing.T) { runChapterOne(t, jupyter) })
	})

	s.path += ":" + work
	printed, err := s.command("cahier uninstall").CombinedOutput()
	require.NoError(t, err, "%s", printed)
	assert.NoDirExists(t, filepath.Join(s.home, ".local/share/jupyter/kernels/cahier"))
	assert.NoDirExists(t, filepath.Join(s.home, ".cache/cahier"))
	assert.FileExists(t, notebook)
}

// A shownCell is a code cell as the page has it after Run All.
type shownCell struct {
	Code        string
	Error       string
	MayFail     bool
	Highlighted bool
	Pictures    []struct {
		Width int
		SVG   string
	}
}

const readCells = `Jupyter.notebook.get_cells().filter(cell => cell.cell_type == "code").map(cell => ({
	Code: cell.get_text(),
	Error: cell.output_area.outputs.filter(o => o.output_type == "error").map(o => o.traceback.join("\n")).join(""),
	MayFail: (cell.metadata.tags || []).includes("raises-exception"),
	Highlighted: cell.code_mirror.getMode().name == "go",
	Pictures: [...cell.element[0].querySelectorAll(".output img[src^='data:image/svg+xml;base64,']")].map(img => ({
		Width: img.naturalWidth,
		SVG: new TextDecoder().decode(Uint8Array.from(atob(img.src.split(",")[1]), c => c.charCodeAt(0))),
	})),
}))`

func runChapterOne(t *testing.T, jupyter server) {
	ctx, cancel := context.WithTimeout(look.Browser(t), limit)
	defer cancel()
	await := func(condition string) {
		_, err := chromedp.Run(ctx, chromedp.Poll[bool]("!!("+condition+")",
			chromedp.WithPollingInterval(200*time.Millisecond), chromedp.WithPollingTimeout(limit)))
		require.NoError(t, err, condition)
	}
	require.NoError(t, chromedp.Do(ctx,
		chromedp.EmulateViewport(1220, 760),
		chromedp.Navigate(jupyter.URL+"notebooks/01-csp.ipynb?token="+jupyter.Token)))
	await(`window.Jupyter?.notebook?._fully_loaded && Jupyter.notebook.kernel?.info_reply?.status == "ok"`)
	require.NoError(t, chromedp.Do(ctx, chromedp.Click(`//ul[@id="cell_menu"]/../a`), chromedp.Click("#run_all_cells a")))
	await(`Jupyter.notebook.get_cells().some(cell => cell.input_prompt_number > 0) &&
		Jupyter.notebook.get_cells().every(cell => cell.input_prompt_number != "*") && !Jupyter.notebook.kernel_busy`)

	cells, err := chromedp.Run(ctx, chromedp.Evaluate[[]shownCell](readCells))
	require.NoError(t, err)
	board := -1
	for i, cell := range cells {
		assert.Equal(t, cell.MayFail, cell.Error != "", "%s\n%s", cell.Code, cell.Error)
		assert.True(t, cell.Highlighted, cell.Code)
		for _, picture := range cell.Pictures {
			assert.Positive(t, picture.Width, "a picture of %s is broken", cell.Code)
			if board < 0 && isSolvedBoard(picture.SVG) {
				board = i
			}
		}
	}
	require.GreaterOrEqual(t, board, 0, "no cell shows a solved board of queens")

	const frames = `[...document.querySelector(".cahier-steps").querySelectorAll(":scope > .cahier-frame")]`
	await(frames + `.findLastIndex(frame => frame.offsetHeight > 0) == 0`)
	await(`document.querySelector(".cahier-steps > input:checked + div + input").click(), true`)
	await(frames + `.findIndex(frame => frame.offsetHeight > 0) == 1`)

	if folder := os.Getenv("CAHIER_LOOK"); folder != "" {
		await(`document.getElementById("MathJax_Message").style.display == "none"`)
		_, err := chromedp.Run(ctx, chromedp.Evaluate[bool](fmt.Sprintf(
			`document.querySelectorAll(".code_cell")[%d].scrollIntoView({block: "center"}), true`, board)))
		require.NoError(t, err)
		png, err := chromedp.Run(ctx, chromedp.CaptureScreenshot())
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(folder, "notebook.png"), png, 0o644))
	}
}

var queen = regexp.MustCompile(`<text x="([-\d.]+)" y="([-\d.]+)"[^>]*>♛`)

// isSolvedBoard judges a picture by where its queens are drawn.
func isSolvedBoard(svg string) bool {
	queens := queen.FindAllStringSubmatch(svg, -1)
	var placed [][2]float64
	for _, match := range queens {
		x, _ := strconv.ParseFloat(match[1], 64)
		y, _ := strconv.ParseFloat(match[2], 64)
		for _, other := range placed {
			dx, dy := math.Abs(x-other[0]), math.Abs(y-other[1])
			if min(dx, dy, math.Abs(dx-dy)) < 1 {
				return false
			}
		}
		placed = append(placed, [2]float64{x, y})
	}
	return len(queens) >= 4 && strings.Contains(svg, fmt.Sprintf("solved board of %d queens", len(queens)))
}
