// Package setup prepares a machine for the course: it registers the kernel,
// finds or installs Jupyter, hands out the notebooks and explains what is broken.
package setup

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// userData returns the folder where programs keep this user's data.
func userData() (string, error) {
	if runtime.GOOS == "windows" {
		return os.UserConfigDir()
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) && runtime.GOOS != "darwin" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("cannot find your home folder: %w", err)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library"), nil
	}
	return filepath.Join(home, ".local", "share"), nil
}

// jupyterData returns Jupyter's data folder under prefix, or the user's own if
// prefix is empty.
func jupyterData(prefix string) (string, error) {
	if prefix != "" {
		return filepath.Abs(filepath.Join(prefix, "share", "jupyter"))
	}
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return filepath.Abs(dir)
	}
	data, err := userData()
	if runtime.GOOS == "darwin" {
		return filepath.Join(data, "Jupyter"), err
	}
	return filepath.Join(data, "jupyter"), err
}

// jupyterPath lists the data folders that Jupyter searches, the first to win first.
func jupyterPath() []string {
	dirs := filepath.SplitList(os.Getenv("JUPYTER_PATH"))
	if user, err := jupyterData(""); err == nil {
		dirs = append(dirs, user)
	}
	for _, prefix := range []string{os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")} {
		if prefix != "" {
			dirs = append(dirs, filepath.Join(prefix, "share", "jupyter"))
		}
	}
	if runtime.GOOS == "windows" {
		return append(dirs, filepath.Join(os.Getenv("PROGRAMDATA"), "jupyter"))
	}
	return append(dirs, "/usr/local/share/jupyter", "/usr/share/jupyter")
}

func specDir(jupyterData string) string { return filepath.Join(jupyterData, "kernels", "cahier") }

// privateEnvironment returns the folder of the Python environment that holds
// the Jupyter which Cahier installs.
func privateEnvironment() (string, error) {
	data, err := userData()
	return filepath.Join(data, "cahier", "jupyter"), err
}

// inEnvironment returns the path of a program of a Python environment.
func inEnvironment(environment, program string) string {
	if runtime.GOOS == "windows" {
		return filepath.Join(environment, "Scripts", executableName(program))
	}
	return filepath.Join(environment, "bin", program)
}

func executableName(program string) string {
	if runtime.GOOS == "windows" {
		return program + ".exe"
	}
	return program
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
