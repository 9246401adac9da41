package grader

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/chapters"
)

// A Shard is one of Count parts of a class, numbered from 1. The zero Shard is
// the whole class.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParseShard reads "2/8".
func ParseShard(text string) (Shard, error) {
	const most = 10_000
	index, count, _ := strings.Cut(text, "/")
	i, _ := strconv.Atoi(index) // 0 is refused below
	n, _ := strconv.Atoi(count)
	if i < 1 || i > n || n > most {
		return Shard{}, fmt.Errorf("%q is not a shard: write i/n, with i from 1 to n and n at most %d", text, most)
	}
	return Shard{i, n}, nil
}

func (s Shard) holds(student int) bool { return s.Count == 0 || student%s.Count == s.Index-1 }

// folder lets all the jobs of an array be given the same output folder.
func (s Shard) folder() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("shard-%d-of-%d", s.Index, s.Count)
}

// Merge joins the shards found in dirs, and writes the whole class's reports to
// out. It refuses shards that are missing, unfinished or from different runs.
func Merge(course *chapters.Course, dirs []string, out string) (Summary, error) {
	all, err := Options{Course: course}.prepare()
	if err != nil {
		return Summary{}, err
	}
	folders, manifests, err := findShards(dirs)
	if err != nil {
		return Summary{}, err
	}
	whole := manifests[0]
	if digest, err := courseDigest(course, all); err != nil {
		return Summary{}, err
	} else if digest != whole.Course {
		return Summary{}, fmt.Errorf("%s was graded with another course, or another version of Cahier; grade the shards again", folders[0])
	}
	marks, err := readMarks(out, all)
	if err != nil {
		return Summary{}, err
	}
	whole.Shard, whole.Students = Shard{}, nil
	for i, folder := range folders {
		for _, student := range manifests[i].Students {
			r, err := load[record](recordPath(folder, student))
			if err == nil {
				err = save(recordPath(out, student), r)
			}
			if err != nil {
				return Summary{}, err
			}
		}
		whole.Students = append(whole.Students, manifests[i].Students...)
		own, err := readMarks(folder, all)
		if err != nil {
			return Summary{}, err
		}
		marks.adopt(own)
	}
	if err := marks.write(out); err != nil {
		return Summary{}, err
	}
	slices.Sort(whole.Students)
	return report(course, all, whole, out)
}

func findShards(dirs []string) (folders []string, manifests []manifest, err error) {
	for _, dir := range dirs {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, nil, err
		}
		before := len(folders)
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), "shard-") && entry.IsDir() {
				folders = append(folders, filepath.Join(dir, entry.Name()))
			}
		}
		if len(folders) == before {
			folders = append(folders, dir)
		}
	}
	seen := map[int]string{}
	for _, folder := range folders {
		m, err := load[manifest](manifestPath(folder))
		if errors.Is(err, fs.ErrNotExist) || err == nil && m.Shard.Count == 0 {
			return nil, nil, fmt.Errorf("%s holds no finished shard; run its `cahier grade --shard` command to the end", folder)
		} else if err != nil {
			return nil, nil, err
		}
		manifests = append(manifests, m)
		if what := manifests[0].difference(m); what != "" {
			return nil, nil, fmt.Errorf("%s and %s differ in %s", folders[0], folder, what)
		}
		if other, twice := seen[m.Shard.Index]; twice {
			return nil, nil, fmt.Errorf("%s and %s are the same shard", other, folder)
		}
		seen[m.Shard.Index] = folder
	}
	if len(manifests) == 0 {
		return nil, nil, errors.New("there is no shard to merge")
	}
	for i, n := 1, manifests[0].Shard.Count; i <= n; i++ {
		if seen[i] == "" {
			return nil, nil, fmt.Errorf("shard %d/%d is missing; grade it, then merge again", i, n)
		}
	}
	return folders, manifests, nil
}

func (m manifest) difference(other manifest) string {
	switch {
	case m.Shard.Count != other.Shard.Count:
		return "the number of shards"
	case m.Seed != other.Seed:
		return "their seed"
	case m.Class != other.Class:
		return "the list of students"
	case m.Course != other.Course || !slices.Equal(m.Chapters, other.Chapters):
		return "the course, the chapters or the version of Cahier"
	}
	return ""
}
