package grader

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"debug/buildinfo"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/roster"
	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/render"
)

var (
	//go:embed gradescope/setup.sh
	setupScript string
	//go:embed gradescope/run_autograder
	runScript string
)

// Gradescope's default limits, and what the grader needs beside the answers.
const (
	gradescopeMemory = 768 << 20
	gradescopeTime   = 10 * time.Minute
	ownMemory        = 300 << 20
	ownTime          = time.Minute
)

// Bundle writes a Gradescope autograder, a zip file, to path. It holds the
// course and the executable program, which must be Cahier built for Linux.
func Bundle(path, program string, o Options) (warnings []string, err error) {
	all, err := o.prepare()
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(c *chapters.Chapter) bool { return len(o.Chapters) > 0 && !slices.Contains(o.Chapters, c.Name) })
	executable, err := os.ReadFile(program)
	if err != nil {
		return nil, err
	}
	info, err := buildinfo.Read(bytes.NewReader(executable))
	if err != nil || !hasSetting(info, "GOOS", "linux") || !hasSetting(info, "GOARCH", "amd64") {
		return nil, fmt.Errorf("%s is not built for Linux on amd64, which Gradescope runs; name the cahier of that release with --program", program)
	}
	if hasSetting(info, "CGO_ENABLED", "1") {
		warnings = append(warnings, "this cahier needs a C library as new as this machine's; if the autograder does not build, name one from a release with --program")
	}
	warnings = append(warnings, overLimits(columnsOf(all))...)

	flags := fmt.Sprint("--seed ", o.Seed)
	for _, chapter := range all {
		flags += fmt.Sprint(" --chapter ", chapter.Number)
	}
	if o.NoSandbox {
		flags += " --no-sandbox"
	}
	goVersion, _, _ := strings.Cut(strings.ReplaceAll(info.GoVersion, "-", " "), " ")
	fill := strings.NewReplacer("@FLAGS@", flags, "@GO@", goVersion)
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	add := func(name string, mode fs.FileMode, content []byte) error {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(mode)
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(content)
		}
		return err
	}
	err = errors.Join(
		add("setup.sh", 0o755, []byte(fill.Replace(setupScript))),
		add("run_autograder", 0o755, []byte(fill.Replace(runScript))),
		add("cahier", 0o755, executable),
		addCourse(o.Course, all, add),
		archive.Close())
	if err != nil {
		return nil, err
	}
	return warnings, atomicfile.Write(path, data.Bytes(), 0o644)
}

func hasSetting(info *buildinfo.BuildInfo, key, value string) bool {
	for _, setting := range info.Settings {
		if setting.Key == key {
			return setting.Value == value
		}
	}
	return false
}

func overLimits(columns []column) (warnings []string) {
	total := ownTime
	for _, c := range columns {
		if c.Written {
			continue
		}
		total += c.Limits.Time * 3 / 2 // with the judge's share
		if examine.MaxResident(c.Limits)+ownMemory > gradescopeMemory {
			warnings = append(warnings, fmt.Sprintf("the memory limit of %s does not fit Gradescope's default of 768 MB; raise that", c.Key))
		}
	}
	if total > gradescopeTime {
		warnings = append(warnings, fmt.Sprintf("answers that all run to their time limits would take about %v, and Gradescope allows 10 minutes by default; raise that, or choose with --chapter", total))
	}
	return warnings
}

// addCourse adds the course's source, and solved notebooks for setup.sh to try.
func addCourse(course *chapters.Course, graded []*chapters.Chapter, add func(string, fs.FileMode, []byte) error) error {
	for _, chapter := range graded {
		solved, err := course.Chapter(chapter.Name, chapters.Solved)
		if err != nil {
			return err
		}
		notebook, err := solved.Notebook().Marshal()
		if err := cmp.Or(err, add("rehearsal/"+chapter.Name+".ipynb", 0o644, notebook)); err != nil {
			return err
		}
	}
	files, err := course.Files()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		err = cmp.Or(err, add("course/"+name, 0o644, files[name]))
	}
	return err
}

// Autograde grades one student, whose files are in dir, and writes the result
// to path in Gradescope's format. Written answers are shown there, and left to
// Gradescope's own marking.
func Autograde(ctx context.Context, dir, path string, o Options) error {
	type test struct {
		Name     string   `json:"name"`
		Number   string   `json:"number"`
		Score    *float64 `json:"score,omitempty"`
		MaxScore *float64 `json:"max_score,omitempty"`
		Output   string   `json:"output"`
	}
	start := time.Now()
	all, err := o.prepare()
	if err != nil {
		return err
	}
	student, err := roster.One(dir)
	if err != nil {
		return err
	}
	x, err := o.examiner(ctx, all)
	if err != nil {
		return err
	}
	defer x.close()
	r, err := x.one(ctx, student, o.Chapters)
	if err != nil {
		return err
	}
	tests, score := []test{}, 0.0
	for _, c := range columnsOf(all) {
		if _, present := r.Chapters[c.chapter.Name]; !present && !slices.Contains(o.Chapters, c.chapter.Name) {
			continue
		}
		o := r.outcome(c)
		t := test{Name: render.Markdown(c.Title).String(), Number: c.Number, Output: cmp.Or(o.text(), string(o.Status))}
		if o.Status == toMark {
			t.Output = "To be marked:\n\n" + o.Answer
		}
		if !c.Written {
			t.Score, t.MaxScore = &o.Score, &c.Points
		}
		tests, score = append(tests, t), score+o.Score
	}
	return save(path, struct {
		Score   float64 `json:"score"`
		Seconds int     `json:"execution_time"`
		Output  string  `json:"output"`
		Tests   []test  `json:"tests"`
	}{round(score), int(time.Since(start).Seconds()), strings.Join(r.Notes, "\n"), tests})
}
