package period

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The folders that batch writes to: the first beside the inputs, unless it is given another, and the second inside that.
const (
	ResultsFolder = "results"
	EarlierFolder = "earlier"
)

// The marks follow the stem in the name of an output.
const (
	resultMark   = ".result"
	reviewedMark = ".reviewed"
	settledMark  = ".settled"
)

// The endings that replace an input's extension in the names of its outputs.
const (
	ResultSuffix   = resultMark + ".xlsx"
	ReviewedSuffix = reviewedMark + ".xlsx"
	SettledSuffix  = settledMark + ".xlsx"
)

// A Place says where the outputs of an input are to be looked for.
type Place struct {
	Input  string // its path
	Folder string // that it is in
	Stem   string // of its outputs' names
	Output string // a further folder of results; may be empty
}

// PlaceOf is that of a workbook or a folder of CSV files.
func PlaceOf(input string) Place {
	path := strings.TrimSuffix(input, filepath.Ext(input))
	if info, err := os.Stat(input); err == nil && info.IsDir() {
		path = filepath.Clean(input)
		if absolute, err := filepath.Abs(path); err == nil && (filepath.Base(path) == "." || filepath.Base(path) == "..") {
			path = absolute
		}
	}
	folder, stem := filepath.Split(path)
	return Place{Input: input, Folder: folder, Stem: stem}
}

// Beside is the default path of an output.
func (p Place) Beside(suffix string) string { return p.Folder + p.Stem + suffix }

// outputs lists the files that are named as results, reviews or settlements of the input, or as copies of those.
// Orphans are those named after an input that is gone, which may be this one before it was renamed.
func (p Place) outputs() (paths, orphans []string) {
	var seen []os.FileInfo
	neighbours := p.neighbours()
	results := filepath.Join(p.Folder, ResultsFolder)
	folders := []string{filepath.Clean(p.Folder), results, filepath.Join(results, EarlierFolder)}
	if p.Output != "" {
		folders = append(folders, p.Output, filepath.Join(p.Output, EarlierFolder))
	}
	for _, folder := range folders {
		info, err := os.Stat(folder)
		if err != nil || slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		seen = append(seen, info)
		entries, _ := os.ReadDir(folder) // one that cannot be listed has nothing to find
		for _, e := range entries {
			switch parts := outputName.FindStringSubmatch(e.Name()); {
			case parts == nil || e.IsDir() || strings.HasPrefix(e.Name(), "~$"):
			case p.owns(e.Name()):
				paths = append(paths, filepath.Join(folder, e.Name()))
			case !neighbours[strings.ToLower(parts[1])]:
				orphans = append(orphans, filepath.Join(folder, e.Name()))
			}
		}
	}
	return paths, orphans
}

var outputName = regexp.MustCompile(`(?i)^(.+?)(\.result|\.reviewed|\.settled).*\.xlsx$`)

// owns allows for the stem that batch gives to the second of two inputs that differ only in their ending.
func (p Place) owns(path string) bool {
	file := strings.ToLower(filepath.Base(path))
	for _, stem := range []string{p.Stem, p.name()} {
		for _, mark := range []string{resultMark, reviewedMark, settledMark} {
			if strings.HasPrefix(file, strings.ToLower(stem)+mark) {
				return true
			}
		}
	}
	return false
}

// name is that of the input in its folder.
func (p Place) name() string {
	if name := filepath.Base(p.Input); name != "." && name != ".." {
		return name
	}
	return p.Stem
}

// neighbours are the names in the input's folder, in lower case, each with and without its ending.
func (p Place) neighbours() map[string]bool {
	names := map[string]bool{}
	entries, _ := os.ReadDir(filepath.Clean(p.Folder)) // one that cannot be listed has nothing to find
	for _, e := range entries {
		name := strings.ToLower(e.Name())
		names[name], names[strings.TrimSuffix(name, filepath.Ext(name))] = true, true
	}
	return names
}

// Stamp changes whenever one of the outputs does.
func (p Place) Stamp() string {
	var stamp strings.Builder
	for _, path := range slices.Concat(p.outputs()) {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(&stamp, filepath.Base(filepath.Dir(path)), info.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return stamp.String()
}
