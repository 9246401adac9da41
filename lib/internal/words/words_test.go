package words

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCount(t *testing.T) {
	assert.Equal(t, []string{"0 rows", "1 row", "2 rows"}, []string{Count(0, "row"), Count(1, "row"), Count(int64(2), "row")})
}

func TestEnum(t *testing.T) {
	type sign int
	for v, want := range map[sign]string{-2: "sign(-2)", -1: "-", 1: "+", 2: "sign(2)", math.MaxInt32: "sign(2147483647)"} {
		assert.Equal(t, want, Enum(v, -1, "-", "0", "+"))
	}
}
