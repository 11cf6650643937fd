package cli

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/run/batch"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
)

// patternCommands are run once for each workbook that a pattern such as *.xlsx matches, as is a line with no command.
var patternCommands = []string{"plan", "check"}

// split makes one line for each of several inputs: those dropped on the program together, or matched by a pattern.
func (line commandLine) split() []commandLine {
	switch {
	case line.err != nil || len(line.operands) == 0 || line.wantsHelp():
		return []commandLine{line}
	case line.command == nil && len(line.flags) == 0 && (exists(line.operands[0]) || isPattern(line.operands[0])):
		var lines []commandLine
		for _, path := range line.operands {
			lines = append(lines, line.with(path).expand()...)
		}
		return lines
	case len(line.operands) == 1 && (line.command == nil || slices.Contains(patternCommands, line.command[0])):
		return line.expand()
	}
	return []commandLine{line}
}

func (line commandLine) with(path string) commandLine {
	line.operands = []string{path}
	return line
}

// expand does for the line's one operand what cmd.exe and PowerShell leave to the program.
// A pattern stands for the workbooks that batch would plan, so it never takes in a result or a lock file.
func (line commandLine) expand() []commandLine {
	operand := line.operands[0]
	if !isPattern(operand) {
		return []commandLine{line}
	}
	dir, pattern := filepath.Split(operand)
	names, err := batch.Workbooks(filepath.Dir(operand))
	var lines []commandLine
	for _, name := range names {
		if batch.Matches(pattern, name) {
			lines = append(lines, line.with(dir+name))
		}
	}
	output, given := line.flagValue("output")
	switch {
	case err != nil:
		line.err = err
	case len(lines) == 0:
		line.err = &fs.PathError{Op: "open", Path: operand, Err: job.ErrNoMatch}
	case len(lines) > 1 && line.wantsJSON():
		line.err = job.Usagef("%s matches %d workbooks, and --json is for one. Use batch, or name one of them", operand, len(lines))
	case len(lines) > 1 && given && !isFolder(output):
		line.err = job.Usagef("%s matches %d workbooks, so -o must be a folder that exists", operand, len(lines))
	case sharesAResult(lines) && !slices.Contains(line.command, "check"):
		line.err = job.Usagef("%s matches workbooks that differ only in case or ending, and would share a result. Use batch", operand)
	default:
		return lines
	}
	return []commandLine{line}
}

// isPattern reports whether the path's last element has a wildcard, and names no file as it stands.
func isPattern(path string) bool {
	_, name := filepath.Split(path)
	return strings.ContainsAny(name, "*?") && !exists(path)
}

func sharesAResult(lines []commandLine) bool {
	stems := map[string]bool{}
	for _, line := range lines {
		path := strings.ToLower(line.operands[0])
		stems[strings.TrimSuffix(path, filepath.Ext(path))] = true
	}
	return len(stems) < len(lines)
}
