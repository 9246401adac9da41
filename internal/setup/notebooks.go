package setup

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/internal/atomicfile"
)

const (
	ledgerName    = ".cahier-notebooks.json"
	ledgerVersion = 1
)

// A ledger tells a student's edits from a change in the course. Without one,
// every file counts as edited.
type ledger struct {
	Version int               `json:"version"`
	Written map[string]digest `json:"written"` // by file: what Cahier put there
	Latest  map[string]digest `json:"latest"`  // by notebook: the version last handed out
}

type digest string

func digestOf(data []byte) digest { return digest(fmt.Sprintf("%x", sha256.Sum256(data))) }

// A handover says what became of the notebooks. Those that needed nothing are left out.
type handover struct {
	added   []string
	updated []string // they had not been edited
	offered []offer
}

// An offer is the new version of a notebook that the student has edited.
type offer struct{ edited, beside string }

// defaultNotebookDir is outside any checkout, which a student may well delete.
func defaultNotebookDir() (string, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("cannot find your home folder (%w): name a folder for the notebooks", err)
	}
	return filepath.Join(home, "cahier-notebooks"), nil
}

// placeNotebooks puts notebooks, given by file name, in dir. It replaces only
// files that are exactly as it wrote them.
func placeNotebooks(dir string, notebooks map[string][]byte) (handover, error) {
	var h handover
	l := readLedger(dir)
	var err error
	for _, name := range slices.Sorted(maps.Keys(notebooks)) {
		if err = l.place(dir, name, notebooks[name], &h); err != nil {
			break
		}
	}
	if err == nil || len(l.Latest) > 0 { // record what was done before a failure, too
		data, _ := json.MarshalIndent(l, "", "  ")
		err = errors.Join(err, refresh(filepath.Join(dir, ledgerName), data, 0o644))
	}
	if err != nil {
		return h, fmt.Errorf("cannot put the notebooks in %s: %w", dir, err)
	}
	return h, nil
}

func readLedger(dir string) *ledger {
	var l ledger
	data, _ := os.ReadFile(filepath.Join(dir, ledgerName))
	if json.Unmarshal(data, &l) != nil || l.Version != ledgerVersion || l.Written == nil || l.Latest == nil {
		return &ledger{ledgerVersion, map[string]digest{}, map[string]digest{}}
	}
	return &l
}

// place writes a notebook under the first of its names that holds no work:
// NAME.ipynb, NAME.new.ipynb, NAME.new2.ipynb and so on.
func (l *ledger) place(dir, name string, content []byte, h *handover) error {
	version := digestOf(content)
	for attempt := 0; ; attempt++ {
		file := besideName(name, attempt)
		path := filepath.Join(dir, file)
		old, err := os.ReadFile(path)
		missing := errors.Is(err, fs.ErrNotExist)
		switch {
		case missing:
			err = atomicfile.Create(path, content, 0o644)
			if errors.Is(err, fs.ErrExist) { // a dangling link, or it has just appeared
				continue
			}
		case err != nil:
		case digestOf(old) == version:
			l.Written[file], l.Latest[name] = version, version
			return nil
		case digestOf(old) == l.Written[file]:
			err = atomicfile.Write(path, content, 0o644)
		case l.Latest[name] == version: // edited, and the course has nothing new
			return nil
		default:
			continue
		}
		if err != nil {
			return err
		}
		l.Written[file], l.Latest[name] = version, version
		switch {
		case file != name:
			h.offered = append(h.offered, offer{name, file})
		case missing:
			h.added = append(h.added, name)
		default:
			h.updated = append(h.updated, name)
		}
		return nil
	}
}

func besideName(name string, attempt int) string {
	extension := filepath.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	switch attempt {
	case 0:
		return name
	case 1:
		return stem + ".new" + extension
	}
	return fmt.Sprint(stem, ".new", attempt, extension)
}
