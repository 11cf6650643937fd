package batch

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// extensions are those of workbooks, in the order of their claim to a result's name. The reader refuses
// the last three with advice, which is better than passing over them in silence.
var extensions = []string{".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}

// ownName matches the default names of outputs, also with a label such as "(kept 2026-03-02 0915)".
var ownName = regexp.MustCompile(`(?i)(\.result|\.settled|^` + summaryStem + `)( \(.*\))?\.xlsx$`)

// Workbooks lists the inputs in a folder by name, in order. It leaves out subfolders, lock files,
// hidden files and hedgeplan's own outputs.
func Workbooks(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, e := range entries {
		name, path := e.Name(), filepath.Join(folder, e.Name())
		if rank(name) < 0 || strings.HasPrefix(name, "~$") || strings.HasPrefix(name, ".") || ownName.MatchString(name) {
			continue
		}
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			continue
		}
		if sealed, _ := safefile.Sealed(path); !sealed { // a file that cannot be read will fail in its turn
			names = append(names, name)
		}
	}
	return names, nil
}

func rank(name string) int { return slices.Index(extensions, strings.ToLower(filepath.Ext(name))) }

// stems gives each input the start of its outputs' names: its own without the extension, unless another has
// that already. Case does not tell names apart, as it does not on Windows.
func stems(names []string) map[string]string {
	byClaim := slices.Clone(names)
	slices.SortStableFunc(byClaim, func(a, b string) int { return rank(a) - rank(b) })
	stems, taken := map[string]string{}, map[string]bool{}
	for _, name := range byClaim {
		stem := job.OutputPath(name, false, "")
		for taken[strings.ToLower(stem)] {
			stem += filepath.Ext(name)
		}
		stems[name], taken[strings.ToLower(stem)] = stem, true
	}
	return stems
}
