package store

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheLeastRecentlyUsedGoesFirst(t *testing.T) {
	s := Store{Dir: t.TempDir()}
	for i, key := range []string{"oldest, but read", "old", "new"} {
		s.Put([]byte(key), []byte("12345"))
		require.NoError(t, os.Chtimes(s.path([]byte(key)), time.Time{}, time.Now().Add(time.Duration(i-9)*time.Hour)))
	}
	s.Get([]byte("oldest, but read"))
	s.trim(10)
	for key, want := range map[string]bool{"oldest, but read": true, "old": false, "new": true} {
		_, found := s.Get([]byte(key))
		assert.Equal(t, want, found, key)
	}
	_, found := Store{Dir: s.Dir, Refresh: true}.Get([]byte("new"))
	assert.False(t, found)
}
