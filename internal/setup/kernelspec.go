package setup

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

// resources holds the files that front ends look for beside kernel.json.
//
//go:embed resources
var resources embed.FS

// The variables by which a kernelspec passes on what install found.
const (
	goVariable    = "CAHIER_GO"
	pathVariable  = "CAHIER_PATH" // folders to add to PATH
	cacheVariable = "CAHIER_CACHE"
)

// kernelspec is the file kernel.json.
type kernelspec struct {
	Argv          []string          `json:"argv"`
	DisplayName   string            `json:"display_name"`
	Language      string            `json:"language"`
	InterruptMode string            `json:"interrupt_mode"`
	Env           map[string]string `json:"env"`
}

// A registration says where the kernel is installed.
type registration struct {
	dir     string // the kernelspec's folder
	program string // the copy of this program that Jupyter starts
}

// register tells Jupyter about the kernel: under prefix, or for the user if
// prefix is empty. The kernel is a copy of this program, so it outlasts a
// download, a checkout or the temporary file of "go run".
func register(prefix, goProgram string) (registration, error) {
	data, err := jupyterData(prefix)
	if err != nil {
		return registration{}, err
	}
	dir := specDir(data)
	r := registration{dir: dir, program: filepath.Join(dir, "bin", executableName("cahier"))}
	self, err := readSelf()
	if err != nil {
		return r, err
	}
	spec, err := json.MarshalIndent(kernelspec{
		Argv:          []string{r.program, "kernel", "{connection_file}"},
		DisplayName:   "Go (Cahier)",
		Language:      "go",
		InterruptMode: "message", // Windows has no signals
		Env:           kernelVariables(r.program, goProgram),
	}, "", "  ")
	if err != nil {
		return r, err
	}
	if prefix != "" {
		err = makePublicDir(filepath.Dir(r.program))
	}
	if err == nil {
		err = refresh(r.program, self, 0o755)
	}
	if err == nil {
		err = errors.Join(copyResources(dir), refresh(filepath.Join(dir, "kernel.json"), append(spec, '\n'), 0o644))
	}
	if errors.Is(err, fs.ErrPermission) {
		err = fmt.Errorf("%w\nShut down any running Cahier kernel, and check that you may write there; --prefix chooses another folder", err)
	}
	if err != nil {
		return r, fmt.Errorf("cannot register the kernel in %s: %w", dir, err)
	}
	return r, nil
}

// makePublicDir makes a folder and its missing parents so that every user of a
// hub can enter them, whatever the administrator's umask.
func makePublicDir(dir string) error {
	if exists(dir) || dir == filepath.Dir(dir) {
		return nil
	}
	if err := makePublicDir(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.Chmod(dir, 0o755)
}

func copyResources(dir string) error {
	return fs.WalkDir(resources, "resources", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := resources.ReadFile(path)
		if err != nil {
			return err
		}
		return refresh(filepath.Join(dir, entry.Name()), data, 0o644)
	})
}

func readSelf() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// refresh writes a file unless it is right already, as a running program may be.
func refresh(path string, data []byte, perm fs.FileMode) error {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
		return nil
	}
	if err := atomicfile.Write(path, data, perm); err != nil {
		return err
	}
	return os.Chmod(path, perm) // whatever the umask, as for the folders
}

// kernelVariables records where the tools are: a Jupyter that is started from
// a desktop icon or by a hub has another PATH than the user's shell.
func kernelVariables(program, goProgram string) map[string]string {
	variables := map[string]string{goVariable: goProgram}
	dirs := []string{filepath.Dir(program), filepath.Dir(goProgram)}
	tools := []string{"gcc", "clang", "as", "ld"} // the compiler looks for the last two on PATH
	if compiler := strings.Fields(os.Getenv("CC")); len(compiler) > 0 {
		variables["CC"] = os.Getenv("CC")
		tools = append(compiler[:1], tools...)
	}
	for _, tool := range tools {
		if path, err := exec.LookPath(tool); err == nil && !slices.Contains(dirs, filepath.Dir(path)) {
			dirs = append(dirs, filepath.Dir(path))
		}
	}
	variables[pathVariable] = strings.Join(dirs, string(filepath.ListSeparator))
	if cache := os.Getenv(cacheVariable); cache != "" {
		variables[cacheVariable], _ = filepath.Abs(cache)
	}
	for name, value := range variables {
		variables[name] = strings.ReplaceAll(value, "$", "$$") // Jupyter expands $NAME
	}
	return variables
}

// AdoptTools makes the tools that the kernelspec names available to this process.
func AdoptTools() error {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	for _, dir := range filepath.SplitList(os.Getenv(pathVariable)) {
		if !slices.Contains(dirs, dir) {
			dirs = append(dirs, dir)
		}
	}
	return os.Setenv("PATH", strings.Join(dirs, string(filepath.ListSeparator)))
}

func readKernelspec(dir string) (kernelspec, error) {
	var spec kernelspec
	data, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
	if err != nil {
		return spec, err
	}
	if err := json.Unmarshal(data, &spec); err != nil {
		return spec, err
	}
	if len(spec.Argv) == 0 {
		return spec, errors.New("it names no program")
	}
	for name, value := range spec.Env {
		spec.Env[name] = strings.ReplaceAll(value, "$$", "$")
	}
	return spec, nil
}

// Uninstall removes the kernel that is registered under prefix. If prefix is
// empty it removes the user's kernel, private Jupyter and cache. It returns the
// folders that it removed; notebooks are never among them.
func Uninstall(prefix string) (removed []string, err error) {
	data, err := jupyterData(prefix)
	if err != nil {
		return nil, err
	}
	dirs := []string{specDir(data)}
	if prefix == "" {
		if environment, err := privateEnvironment(); err == nil {
			dirs = append(dirs, environment)
			defer os.Remove(filepath.Dir(environment)) // if that leaves it empty
		}
		// A folder named by $CAHIER_CACHE is the user's, and may hold anything.
		if cache, err := os.UserCacheDir(); err == nil {
			dirs = append(dirs, filepath.Join(cache, "cahier"))
		}
	}
	for _, dir := range dirs {
		if !exists(dir) {
			continue
		}
		if failure := os.RemoveAll(dir); failure != nil {
			err = errors.Join(err, failure)
		} else {
			removed = append(removed, dir)
		}
	}
	return removed, err
}
