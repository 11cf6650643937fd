package batch

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// extensions are those of workbooks, in the order of their claim to a result's name. The reader refuses
// the last three with advice, which is better than passing over them in silence.
var extensions = []string{".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}

// ownName matches the default names of outputs, also with a label such as "(kept 2026-03-02 0915)".
var ownName = regexp.MustCompile(`(?i)(\.result|\.reviewed|\.settled|^` + summaryStem + `)( \(.*\))?\.xlsx$`)

// templateExtensions are those of Excel's templates, which hold no week to plan.
var templateExtensions = []string{".xltx", ".xltm", ".xlt"}

// ownOutput is the reason to skip a result, a settlement or a summary.
const ownOutput = "written by hedgeplan"

// A Skip is a workbook in the folder that is no input, and why.
type Skip struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Workbooks lists the inputs in a folder by name, in order. It leaves out subfolders, lock files,
// hidden files and hedgeplan's own outputs.
func Workbooks(folder string) ([]string, error) {
	names, _, err := list(folder, os.Stat)
	return names, err
}

// list sorts all that is named like a workbook into inputs and skips. Excel's lock files are neither.
func list(folder string, stat func(string) (fs.FileInfo, error)) (names []string, skipped []Skip, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, nil, err
	}
	for _, e := range entries {
		name := e.Name()
		if rank(name) < 0 && !isTemplate(name) || strings.HasPrefix(name, "~$") {
			continue
		}
		reason := reasonToSkip(filepath.Join(folder, name), stat)
		if reason == "" {
			names = append(names, name)
		} else {
			skipped = append(skipped, Skip{name, reason})
		}
	}
	return names, skipped, nil
}

// reasonToSkip is empty for an input. A file that cannot be looked at is one, and will fail in its turn.
func reasonToSkip(path string, stat func(string) (fs.FileInfo, error)) string {
	name := filepath.Base(path)
	info, err := stat(path)
	switch {
	case strings.HasPrefix(name, "."), err == nil && drive.MarkedHidden(info):
		return "hidden"
	case err == nil && !drive.IsFile(info.Mode()):
		return "not a file"
	case isTemplate(name):
		return "an Excel template"
	case ownName.MatchString(name):
		return "named like an output of hedgeplan"
	}
	sealed, _ := safefile.Sealed(path)
	if sealed {
		return ownOutput
	}
	return ""
}

func isTemplate(name string) bool {
	return slices.Contains(templateExtensions, strings.ToLower(filepath.Ext(name)))
}

// Matches reports whether a file's name fits a pattern as on Windows: * is any text, ? is any one character,
// brackets are themselves, and case does not count.
func Matches(pattern, name string) bool {
	expression := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(pattern))
	matched, err := regexp.MatchString("(?is)^"+expression+"$", name)
	return err == nil && matched
}

func rank(name string) int { return slices.Index(extensions, strings.ToLower(filepath.Ext(name))) }

// stems gives each input the start of its outputs' names: its own without the extension, unless another has
// that already. Case does not tell names apart, as it does not on Windows.
func stems(names []string) map[string]string {
	byClaim := slices.Clone(names)
	slices.SortStableFunc(byClaim, func(a, b string) int { return rank(a) - rank(b) })
	stems, taken := map[string]string{}, map[string]bool{}
	for _, name := range byClaim {
		stem := strings.TrimSuffix(name, filepath.Ext(name))
		for taken[strings.ToLower(stem)] {
			stem += filepath.Ext(name)
		}
		stems[name], taken[strings.ToLower(stem)] = stem, true
	}
	return stems
}
