package cli

import (
	"os"
	"slices"
	"strings"
)

// asTyped mends the arguments where Windows has taken the end of "my plans\" for an escaped quote, and so run the
// following arguments into it. PowerShell completes a folder in just that way. No file name or value has a quote
// in it, so where one turns up the command line is split again.
func asTyped(args []string) []string {
	hasQuote := slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, `"`) })
	if !hasQuote || len(os.Args) == 0 || !slices.Equal(args, os.Args[1:]) {
		return args
	}
	words := splitWords(rawCommandLine())
	if len(words) == 0 {
		return args
	}
	return words[1:]
}

// splitWords splits a Windows command line at the spaces outside quotes. A backslash escapes nothing,
// but two before a quote are one, as a careful caller means them.
func splitWords(line string) []string {
	var (
		words          []string
		word           strings.Builder
		quoted, inWord bool
	)
	for _, b := range []byte(strings.ReplaceAll(line, `\\"`, `\"`)) {
		switch {
		case b == '"':
			quoted, inWord = !quoted, true
		case quoted || b != ' ' && b != '\t':
			word.WriteByte(b)
			inWord = true
		case inWord:
			words, inWord = append(words, word.String()), false
			word.Reset()
		}
	}
	if inWord {
		words = append(words, word.String())
	}
	return words
}
