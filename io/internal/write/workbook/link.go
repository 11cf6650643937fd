package workbook

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"
)

// unsafeInLink are the printable characters that cannot stand for themselves in the path of a URI.
const unsafeInLink = " \"#%<>?[\\]^`{|}"

// fileURL escapes a path, since a link that is not a valid URI makes Excel offer a repair. Letters beyond ASCII
// stay as they are, which is how Excel is reported to write them, and how XlsxWriter does.
func fileURL(path string) string {
	target := escapeLink(filepath.ToSlash(path))
	first, _, _ := strings.Cut(target, "/")
	switch {
	case !filepath.IsAbs(path) && strings.Contains(first, ":"):
		return "./" + target // or it would read as a scheme
	case !filepath.IsAbs(path):
		return target
	case strings.HasPrefix(target, "//"):
		return "file:" + target // a server and its share
	}
	return "file:///" + strings.TrimPrefix(target, "/")
}

func escapeLink(path string) string {
	var escaped strings.Builder
	for path != "" {
		r, size := utf8.DecodeRuneInString(path)
		unfitForXML := r == utf8.RuneError && size == 1 || r == 0xFFFE || r == 0xFFFF || unicode.IsControl(r)
		if unfitForXML || strings.ContainsRune(unsafeInLink, r) {
			for _, b := range []byte(path[:size]) {
				fmt.Fprintf(&escaped, "%%%02X", b)
			}
		} else {
			escaped.WriteString(path[:size])
		}
		path = path[size:]
	}
	return escaped.String()
}
