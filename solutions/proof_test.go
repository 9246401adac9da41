package solutions

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/grader"
)

// Each test has a subtest for each chapter: go test ./solutions -run /01
func eachChapter(t *testing.T, test func(*testing.T, *chapters.Course, string) error) {
	course, err := chapters.Find("..")
	require.NoError(t, err)
	for _, name := range course.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if err := test(t, course, name); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestExercisesTellRightFromWrong(t *testing.T) {
	eachChapter(t, func(t *testing.T, course *chapters.Course, name string) error {
		return grader.Prove(t.Context(), course, name)
	})
}

func TestChaptersRunUnsolved(t *testing.T) {
	eachChapter(t, func(t *testing.T, course *chapters.Course, name string) error {
		return grader.RunThrough(t.Context(), course, name, chapters.Student)
	})
}

func TestChaptersRunSolved(t *testing.T) {
	eachChapter(t, func(t *testing.T, course *chapters.Course, name string) error {
		return grader.RunThrough(t.Context(), course, name, chapters.Solved)
	})
}
