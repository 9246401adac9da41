package model

// huge stands for any integer too large to work with. The functions add and mul
// give ±huge in place of overflowing, and keep it once they have it, so a single
// comparison at the end of a calculation finds an overflow anywhere in it.
const huge = 1<<62 - 1

func isHuge(a int) bool { return a >= huge || a <= -huge }

func add(a, b int) int {
	if isHuge(a) || isHuge(b) {
		return huge
	}
	return max(-huge, min(a+b, huge))
}

func mul(a, b int) int {
	if isHuge(a) || isHuge(b) || a != 0 && abs(b) > huge/abs(a) {
		if (a < 0) != (b < 0) {
			return -huge
		}
		return huge
	}
	return a * b
}

func abs(a int) int { return max(a, -a) }

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}

func floorDiv(a, b int) int {
	if a%b != 0 && (a < 0) != (b < 0) {
		return a/b - 1
	}
	return a / b
}

func ceilDiv(a, b int) int { return -floorDiv(-a, b) }
