package roster

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Limits on one student's submission.
const (
	maxFileSize  = 64 << 20
	maxTotalSize = 256 << 20 // of all that is read, unpacked
	maxFiles     = 10_000
	maxZipDepth  = 2
)

type file struct {
	name     string // with slashes, from the class's folder
	doubtful bool   // the name was in an unknown code page
	open     func() (io.ReadCloser, error)
}

// isLitter reports whether a path is something that a system or Jupyter left.
func isLitter(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return len(part) > 2 && part[0] == '.' && part[1] != '.' || part == "__MACOSX" || part == "Thumbs.db" || part == "desktop.ini"
	})
}

// listClass returns the files under each entry of a class.
func listClass(dir, skip string) (entries map[string][]file, closeClass func() error, err error) {
	entries = map[string][]file{}
	info, err := os.Stat(dir)
	if err != nil {
		return nil, nil, err
	}
	if !info.IsDir() {
		archive, err := zip.OpenReader(dir)
		if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
			return nil, nil, fmt.Errorf("%s is neither a folder nor a zip file; put the submissions in a folder", dir)
		}
		for _, f := range unwrapped(zipFiles(&archive.Reader, "")) {
			entries[topOf(f.name)] = append(entries[topOf(f.name)], f)
		}
		return entries, archive.Close, nil
	}
	listed, err := os.ReadDir(dir)
	skipped, _ := os.Stat(skip) // it may not exist yet
	for _, entry := range listed {
		entryPath := filepath.Join(dir, entry.Name())
		if info, _ := os.Stat(entryPath); isLitter(entry.Name()) || os.SameFile(info, skipped) {
			continue
		}
		name, doubtful := decodeName(entry.Name())
		files, err := listEntry(entryPath)
		if err != nil {
			files = []file{{name, doubtful, func() (io.ReadCloser, error) { return nil, err }}}
		}
		for entries[name] != nil { // the same name in two encodings
			name += "+"
		}
		entries[name] = files
	}
	return entries, func() error { return nil }, err
}

// topOf returns a path up to its first real name: "../x" for "../x/y".
func topOf(name string) string {
	rest := strings.TrimLeft(name, "./")
	first, _, _ := strings.Cut(rest, "/")
	return name[:len(name)-len(rest)] + first
}

// unwrapped drops the one folder that holds everything, as it does when a
// class's folder is zipped. One student's folder from Moodle stays.
func unwrapped(files []file) []file {
	if len(files) == 0 {
		return nil
	}
	top := topOf(files[0].name) + "/"
	if strings.Contains(top, "_assignsubmission_") || slices.ContainsFunc(files, func(f file) bool { return !strings.HasPrefix(f.name, top) }) {
		return files
	}
	for i := range files {
		files[i].name = files[i].name[len(top):]
	}
	return files
}

// listEntry lists a file or a folder. It follows no link within a folder, since
// one could lead to another student's work.
func listEntry(root string) (files []file, err error) {
	resolved, err := filepath.EvalSymlinks(root)
	if err != nil {
		return nil, err
	}
	err = filepath.WalkDir(resolved, func(found string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case found != resolved && entry.IsDir() && isLitter(entry.Name()):
			return fs.SkipDir
		case len(files) == maxFiles:
			return fmt.Errorf("it has more than %d files", maxFiles)
		case entry.Type().IsRegular() && (found == resolved || !isLitter(entry.Name())):
			relative, _ := filepath.Rel(resolved, found) // it is below
			top, doubtful := decodeName(filepath.Base(root))
			rest, _ := decodeName(filepath.ToSlash(relative))
			files = append(files, file{path.Join(top, rest), doubtful, func() (io.ReadCloser, error) { return os.Open(found) }})
		}
		return nil
	})
	return files, err
}

func zipFiles(archive *zip.Reader, prefix string) (files []file) {
	for _, f := range archive.File {
		name, doubtful := decodeName(storedName(f))
		name = strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./")
		if !f.Mode().IsRegular() || strings.HasSuffix(name, "/") || isLitter(name) {
			continue
		}
		files = append(files, file{prefix + name, doubtful, func() (io.ReadCloser, error) {
			switch {
			case f.Flags&1 != 0:
				return nil, errors.New("it is protected by a password")
			case f.UncompressedSize64 > maxFileSize:
				return nil, errTooLarge
			}
			return f.Open()
		}})
	}
	return files
}

var errTooLarge = fmt.Errorf("it is larger than %d MB", maxFileSize>>20)

// A File is one of a student's files that may be a notebook.
type File struct {
	Name string
	Data []byte
	Err  error // why it cannot be read
}

// Notebooks yields the student's notebooks one at a time, looking into zip
// files. A file that is handed in alone is yielded whatever its name.
func (s Student) Notebooks(yield func(File) bool) {
	r := reading{left: maxTotalSize, yield: yield}
	r.files(s.files, 0)
}

type reading struct {
	left  int64 // bytes
	yield func(File) bool
}

func (r *reading) files(files []file, depth int) bool {
	for _, f := range files {
		name := strings.ToLower(path.Base(f.name))
		if len(files) > 1 && !strings.Contains(name, ".ipynb") && !strings.HasSuffix(name, ".zip") {
			continue
		}
		data, err := r.read(f)
		if err == nil && bytes.HasPrefix(data, []byte("PK")) {
			var inside []file
			if inside, err = unzip(f.name, data, depth); err == nil {
				if !r.files(inside, depth+1) {
					return false
				}
				continue
			}
		}
		if !r.yield(File{f.name, data, err}) || r.left < 0 {
			return false
		}
	}
	return true
}

func (r *reading) read(f file) ([]byte, error) {
	reader, err := f.open()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	data, err := io.ReadAll(io.LimitReader(reader, maxFileSize+1))
	if r.left -= int64(len(data)); r.left < 0 {
		return nil, fmt.Errorf("the submission is larger than %d MB, so it was read no further", maxTotalSize>>20)
	} else if len(data) > maxFileSize {
		return nil, errTooLarge
	}
	return data, err
}

func unzip(name string, data []byte, depth int) ([]file, error) {
	if depth == maxZipDepth {
		return nil, fmt.Errorf("zip files are nested more than %d deep", maxZipDepth)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errors.New("the zip file is damaged or cut short")
	}
	if len(archive.File) > maxFiles {
		return nil, fmt.Errorf("it has more than %d files", maxFiles)
	}
	return zipFiles(archive, name+"/"), nil
}
