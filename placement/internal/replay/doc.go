// Package replay holds only tests: flights whose right figures are known, and invented ones that are planned afresh each morning.
package replay
