package handout

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"
)

// Watch calls rebuild at once, and again whenever a file changes at or below the
// paths that it last returned, until ctx ends. It skips the folder out.
//
// It polls, which sees the same on network drives and in containers, and
// however an editor saves.
func Watch(ctx context.Context, out string, rebuild func() (paths []string)) {
	const interval = 250 * time.Millisecond
	for {
		started := time.Now()
		paths := rebuild()
		state, newest := survey(paths, out)
		// A file that was saved during the build may have been read too early.
		changed := newest.After(started) && newest.Before(time.Now())
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(interval):
			}
			now, _ := survey(paths, out)
			if changed && now == state { // the editor has finished writing
				break
			}
			changed, state = changed || now != state, now
		}
	}
}

// survey describes the files at or below paths, and finds the newest.
func survey(paths []string, out string) (state string, newest time.Time) {
	out, _ = filepath.Abs(out)
	var b strings.Builder
	for _, root := range paths {
		root, _ = filepath.Abs(root)
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return nil // it may be back soon
			}
			skipped := path != root && (path == out || strings.HasPrefix(entry.Name(), ".") || strings.HasSuffix(path, "~"))
			if entry.IsDir() && skipped {
				return fs.SkipDir
			}
			if extension := filepath.Ext(path); entry.IsDir() || skipped || extension == ".html" || extension == ".pdf" {
				return nil
			}
			if info, err := entry.Info(); err == nil {
				fmt.Fprintln(&b, path, info.Size(), info.ModTime().UnixNano())
				if info.ModTime().After(newest) {
					newest = info.ModTime()
				}
			}
			return nil
		})
	}
	return b.String(), newest
}
