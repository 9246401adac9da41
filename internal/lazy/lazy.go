// Package lazy keeps work out of start-up, which "cahier solve" pays for on
// every call.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that compiles pattern the first time it is called.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
