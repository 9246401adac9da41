package setup

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

type verdict string

const (
	sound  verdict = "ok"
	note   verdict = "note" // notebooks work all the same
	broken verdict = "BROKEN"
)

type finding struct {
	verdict verdict
	detail  string
	remedy  string
}

func (f finding) String() string {
	if f.remedy == "" {
		return f.detail
	}
	return f.detail + "\nTo mend it: " + f.remedy
}

// Doctor reports on each thing that a notebook needs, and returns an error if
// any is broken.
func Doctor(ctx context.Context, config engine.Config, out io.Writer) error {
	var faults []string
	report := func(subject string, f finding) {
		const margin = 17
		fmt.Fprintf(out, "%-7s %-8s %s\n", f.verdict, subject, strings.ReplaceAll(f.String(), "\n", "\n"+strings.Repeat(" ", margin)))
		if f.verdict == broken {
			faults = append(faults, subject)
		}
	}
	if found, err := engine.Examine(ctx); err != nil {
		report("Go", finding{broken, err.Error(), "install Go from https://go.dev/dl/ and put it on PATH, then run: cahier install"})
	} else {
		report("Go", finding{sound, found.Version + " at " + found.Go, ""})
		if found.Plugins {
			report("Plugins", finding{sound, "values stay in memory from cell to cell", ""})
		} else {
			report("Plugins", replayFinding(found))
		}
		report("Cells", examineCells(ctx, config, found, out))
	}
	report("Kernel", examineKernel())
	if j, found := findJupyter(ctx); found {
		report("Jupyter", finding{sound, fmt.Sprint(j, " at ", j.command[0]), ""})
	} else {
		report("Jupyter", finding{broken, "neither JupyterLab nor Notebook was found (VS Code can do without)", "cahier lab, or " + jupyterRemedy()})
	}
	if f, lacking := examineCommand(); lacking {
		report("Command", f)
	}
	if len(faults) > 0 {
		return errors.New("to be mended: " + strings.Join(faults, ", "))
	}
	return nil
}

func replayFinding(found engine.Setup) finding {
	remedy := "install a C compiler (on Debian: sudo apt-get install gcc libc6-dev), then run: cahier install"
	switch {
	case runtime.GOOS == "windows":
		remedy = "use Cahier under WSL: wsl --install"
	case os.Getenv("CGO_ENABLED") == "0":
		remedy = "unset CGO_ENABLED"
	case runtime.GOOS == "darwin":
		remedy = "xcode-select --install, then cahier install"
	}
	return finding{note, "earlier cells will be replayed, which is slower: " + found.NoPlugins, remedy}
}

func examineCells(ctx context.Context, config engine.Config, found engine.Setup, progress io.Writer) finding {
	remedy := "see that there is room on the disk, and that you may write in " + found.Cache + "; CAHIER_CACHE names another folder"
	if err := prepare(ctx, config, progress); err != nil {
		return finding{broken, err.Error(), remedy}
	}
	config.Notebooks = nil
	session := engine.Open(config)
	defer session.Close()
	var result lastDisplay
	if err := session.Execute(ctx, engine.Request{Code: "6 * 7", Label: "test", Output: &result}); err != nil {
		return finding{broken, err.Error(), remedy}
	}
	if result.text != "42" {
		return finding{broken, fmt.Sprintf("6 * 7 gave %q", result.text), "cahier uninstall, then cahier install"}
	}
	return finding{sound, "a cell runs; the cache is " + found.Cache, ""}
}

type lastDisplay struct{ text string }

func (l *lastDisplay) Display(d engine.Display)   { l.text = d.Data[screen.Text] }
func (*lastDisplay) Stream(engine.Stream, string) {}
func (*lastDisplay) Clear(bool)                   {}

// examineCommand notices that the remedies cannot be typed as they stand: neither
// "go run" nor an archive puts the program on PATH, and "go install" often does not.
func examineCommand() (f finding, lacking bool) {
	if _, err := exec.LookPath("cahier"); err == nil {
		return f, false
	}
	f = finding{verdict: note, detail: `cahier is not on PATH; for "cahier", type what started this report, such as ./cahier or go run ./cmd/cahier`}
	for _, data := range jupyterPath() {
		if spec, err := readKernelspec(specDir(data)); err == nil && exists(spec.Argv[0]) {
			f.remedy = "add this folder to PATH: " + filepath.Dir(spec.Argv[0])
			break
		}
	}
	return f, true
}

// examineKernel looks at the kernelspec that Jupyter would choose.
func examineKernel() finding {
	const remedy = "cahier install"
	for _, data := range jupyterPath() {
		dir := specDir(data)
		spec, err := readKernelspec(dir)
		if errors.Is(err, os.ErrNotExist) {
			continue
		} else if err != nil {
			return finding{broken, fmt.Sprintf("kernel.json in %s cannot be read: %v", dir, err), remedy}
		}
		if _, err := exec.LookPath(spec.Argv[0]); err != nil {
			return finding{broken, "its program " + spec.Argv[0] + " is gone or cannot be run", remedy}
		}
		if _, err := exec.LookPath(spec.Env[goVariable]); err != nil {
			return finding{broken, "it was registered with a Go that is gone: " + spec.Env[goVariable], remedy}
		}
		installed, _ := os.ReadFile(spec.Argv[0])
		if self, err := readSelf(); err == nil && !bytes.Equal(self, installed) {
			return finding{note, dir + " holds another build of Cahier than this one", remedy}
		}
		return finding{sound, "registered in " + dir, ""}
	}
	return finding{broken, "it is not registered with Jupyter", remedy}
}
