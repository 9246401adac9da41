package chapters

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cahier-go/cahier"
	"github.com/cahier-go/cahier/lib/textin"
)

// formatVersion is the version of course.json, which covers the course's layout
// and Markdown, and of the metadata in notebooks.
const formatVersion = 1

const builtinTitle = "Constraint and mathematical programming"

// A Course is a folder of chapters, checks and perhaps solutions. It reads its
// files anew at each call, and is safe for concurrent use.
type Course struct {
	Title string
	Dir   string // empty if the course is not on disk
	// Abridged is set for a course that a notebook carries, whose chapter has no prose.
	Abridged bool
	files    fs.FS
}

// Builtin returns the course that comes with the program. It has no solutions.
func Builtin() *Course { return &Course{Title: builtinTitle, files: cahier.Source} }

// Find returns the course in dir. If dir is empty, it returns the one in the
// current folder, or else the built-in one.
func Find(dir string) (*Course, error) {
	if dir == "" {
		if !IsCourse(".") {
			return Builtin(), nil
		}
		dir = "."
	}
	if !IsCourse(dir) {
		return nil, fmt.Errorf("%s is not a course: it has no chapters/NN-name.md; `cahier new` starts one", dir)
	}
	return open(dir)
}

// IsCourse reports whether dir has a folder of chapters.
func IsCourse(dir string) bool { return len((&Course{files: os.DirFS(dir)}).Names()) > 0 }

func open(dir string) (*Course, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	c := &Course{Title: filepath.Base(absolute), Dir: dir, files: os.DirFS(absolute)}
	file, err := c.read("course.json")
	if errors.Is(err, fs.ErrNotExist) {
		return c, nil
	} else if err != nil {
		return nil, err
	}
	manifest := struct {
		Version int
		Title   string
	}{Version: formatVersion}
	if err := json.Unmarshal([]byte(file.Body), &manifest); err != nil {
		return nil, jsonFault(file, err).WithRemedy(`write {"version": %d, "title": "..."}`, formatVersion)
	}
	if manifest.Version != formatVersion {
		return nil, file.Errorf(0, "the course is in format %d, and this program reads format %d", manifest.Version, formatVersion).WithRemedy("upgrade Cahier")
	}
	c.Title = cmp.Or(manifest.Title, c.Title)
	return c, nil
}

func jsonFault(file textin.Text, err error) *textin.Error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return file.ErrorAt(int(mismatch.Offset), "%s cannot be a JSON %s", cmp.Or(strings.ToLower(mismatch.Field), "the file"), mismatch.Value)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && syntax.Offset > 0 {
		at := int(syntax.Offset) - 1
		if c, size := utf8.DecodeRuneInString(file.Body[at:]); size > 1 { // the decoder would show only its first byte
			return file.ErrorAt(at, "%s cannot stand here", textin.Quote(string(c)))
		}
		return file.ErrorAt(at, "%v", err)
	}
	return file.Errorf(0, "%v", err)
}

func (c *Course) read(path string) (textin.Text, error) {
	return readText(c.files, path, filepath.Join(c.Dir, filepath.FromSlash(path)))
}

func readText(files fs.FS, path, name string) (textin.Text, error) {
	file, err := files.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return textin.Text{}, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	} else if err != nil {
		return textin.Text{}, err
	}
	defer file.Close()
	text, err := textin.Read(name, file)
	return text, cmp.Or(err, text.Doubt) // all that a course says is shown to students
}

// HasSolutions reports whether the course has a folder of solutions.
func (c *Course) HasSolutions() bool {
	_, err := fs.Stat(c.files, "solutions")
	return err == nil
}

// chapterNumber reads the number of a name such as "01-csp".
func chapterNumber(name string) (int, bool) {
	digits, rest, _ := strings.Cut(name, "-")
	number, err := strconv.ParseUint(digits, 10, 16)
	return int(number), err == nil && rest != "" && !strings.ContainsAny(rest, `/\`)
}

// Names returns the names of the chapters, in order.
func (c *Course) Names() []string {
	entries, _ := fs.ReadDir(c.files, "chapters") // a course with no such folder has no chapters
	var names []string
	for _, entry := range entries {
		name, isMarkdown := strings.CutSuffix(entry.Name(), ".md")
		if _, numbered := chapterNumber(name); isMarkdown && numbered && !entry.IsDir() {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int {
		m, _ := chapterNumber(a)
		n, _ := chapterNumber(b)
		return m - n
	})
	return names
}

// Select returns the chapters that a user names as "1", "01", "csp", "01-csp"
// or "chapters/01-csp.md", in the course's order. No words select them all.
func (c *Course) Select(words []string) ([]string, error) {
	names := c.Names()
	matches := func(name, word string) bool {
		word = strings.TrimSuffix(strings.TrimSuffix(filepath.Base(word), ".md"), ".ipynb")
		_, topic, _ := strings.Cut(name, "-")
		number, _ := chapterNumber(name)
		n, err := strconv.Atoi(word)
		return strings.EqualFold(word, name) || strings.EqualFold(word, topic) || err == nil && n == number
	}
	for _, word := range words {
		if !slices.ContainsFunc(names, func(name string) bool { return matches(name, word) }) {
			return nil, fmt.Errorf("there is no chapter %q; the course has %s", word, strings.Join(names, ", "))
		}
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return matches(name, word) })
	}), nil
}

func (c *Course) parse(name string) (*Chapter, error) {
	file, err := c.read("chapters/" + name + ".md")
	if err != nil {
		return nil, err
	}
	return c.parseText(file, name)
}

func (c *Course) parseText(file textin.Text, name string) (*Chapter, error) {
	number, _ := chapterNumber(name)
	chapter, err := parse(file, name, number, c.checksName(number))
	if err != nil {
		return nil, err
	}
	chapter.Course = c
	return chapter, nil
}

// Exercises returns a chapter's exercises. It is quicker than [Course.Chapter].
func (c *Course) Exercises(name string) ([]*Exercise, error) {
	chapter, err := c.parse(name)
	if err != nil {
		return nil, err
	}
	return chapter.Exercises, nil
}

// Chapter reads an edition of the chapter with a name such as "01-csp".
func (c *Course) Chapter(name string, edition Edition) (*Chapter, error) {
	chapter, err := c.parse(name)
	if err != nil {
		return nil, err
	}
	return chapter.finish(edition)
}

func (c *Chapter) finish(edition Edition) (*Chapter, error) {
	err := c.resolve()
	if err == nil {
		err = c.pack()
	}
	if err == nil && edition == Solved {
		err = c.solve()
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// ReadFile reads the chapter at path. Its course is the one whose chapters/
// holds it, or else the built-in one.
func ReadFile(path string, edition Edition) (*Chapter, error) {
	file, err := textin.ReadFile(path)
	if err != nil {
		return nil, err
	}
	course := Builtin()
	if absolute, err := filepath.Abs(path); err == nil && filepath.Base(filepath.Dir(absolute)) == "chapters" {
		if course, err = open(filepath.Join(filepath.Dir(path), "..")); err != nil {
			return nil, err
		}
	}
	chapter, err := course.parseText(file, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if err != nil {
		return nil, err
	}
	return chapter.finish(edition)
}
