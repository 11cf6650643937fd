package xlsx

// parseAddress reads an address such as B7 from the first n bytes. The column counts from 0.
func parseAddress(b []byte) (row, col, n int) {
	const maxLetters = 3
	for ; n < len(b) && n < maxLetters && b[n] >= 'A' && b[n] <= 'Z'; n++ {
		col = col*26 + int(b[n]-'A') + 1
	}
	row, digits := leadingWhole(b[n:])
	return row, col - 1, n + digits
}

// leadingWhole reads a whole number from the first n bytes.
func leadingWhole(b []byte) (v, n int) {
	const maxDigits = 9
	for ; n < len(b) && n < maxDigits && b[n]-'0' <= 9; n++ {
		v = v*10 + int(b[n]-'0')
	}
	return v, n
}

// whole reads a whole number, or gives -1.
func whole(b []byte) int {
	if v, n := leadingWhole(b); n > 0 && n == len(b) {
		return v
	}
	return -1
}
