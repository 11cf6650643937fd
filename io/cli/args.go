package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/batch"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
)

// A commandLine is the arguments, sorted. urfave/cli ignores flags after the first operand,
// and reads "--flag false" as true, so it is only given them in this order and form.
type commandLine struct {
	command  []string // such as "plan"; nil if there is none
	flags    []string // each with its value, if any, after an "="
	operands []string
	err      error
}

// answers are the words that can follow a flag that is on or off.
var answers = map[string]bool{"yes": true, "true": true, "no": false, "false": false}

func parseLine(list []*cli.Command, args []string) commandLine {
	var line commandLine
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			line.operands = append(line.operands, args[i+1:]...)
			break
		}
		if arg == "/?" || arg == "-?" { // as Windows programs take it
			arg = "--help"
		}
		if len(arg) < 2 || arg[0] != '-' {
			c := findCommand(list, arg)
			if c != nil && len(line.operands) == 0 {
				line.command = append(line.command, arg)
				if len(c.Subcommands) > 0 {
					list = c.Subcommands
				} else {
					list = []*cli.Command{{Flags: c.Flags}}
				}
			} else {
				line.operands = append(line.operands, arg)
			}
			continue
		}
		i += line.addFlag(list, arg, args[i+1:])
	}
	return line
}

// addFlag adds arg with its value, and returns how many of the arguments after it that took.
func (line *commandLine) addFlag(list []*cli.Command, arg string, rest []string) (taken int) {
	name, value, given := strings.Cut(arg, "=")
	flag := findFlag(list, strings.TrimLeft(name, "-"))
	_, isBool := flag.(*cli.BoolFlag)
	switch {
	case flag == nil:
		line.flags = append(line.flags, arg)
		return 0
	case given:
	case isBool || slices.Contains(yesNoFlags, flag.Names()[0]):
		value = "yes"
		if len(rest) > 0 {
			if _, ok := answers[strings.ToLower(rest[0])]; ok {
				value, taken = rest[0], 1
			}
		}
	case len(rest) == 0 || strings.HasPrefix(rest[0], "--"):
		line.err = job.Usagef("%s needs a value", name)
	default:
		value, taken = rest[0], 1
	}
	on, ok := answers[strings.ToLower(value)]
	if ok && isBool {
		value = strconv.FormatBool(on)
	}
	line.flags = append(line.flags, "--"+flag.Names()[0]+"="+value)
	return taken
}

func findCommand(list []*cli.Command, name string) *cli.Command {
	for _, c := range list {
		if name != "" && c.HasName(name) {
			return c
		}
	}
	return nil
}

func findFlag(list []*cli.Command, name string) cli.Flag {
	for _, c := range list {
		for _, f := range c.Flags {
			if slices.Contains(f.Names(), name) {
				return f
			}
		}
		f := findFlag(c.Subcommands, name)
		if f != nil {
			return f
		}
	}
	return nil
}

// flagValue gives the last value of the flag with this full name.
func (line commandLine) flagValue(name string) (value string, given bool) {
	for _, f := range slices.Backward(line.flags) {
		if value, ok := strings.CutPrefix(f, "--"+name+"="); ok {
			return value, true
		}
	}
	return "", false
}

func (line commandLine) wantsJSON() bool {
	value, _ := line.flagValue("json")
	wanted, _ := strconv.ParseBool(value)
	return wanted
}

func (line commandLine) wantsHelp() bool {
	return slices.Contains(line.flags, "--help") || slices.Contains(line.flags, "-h")
}

// arguments gives the line as urfave/cli needs it, with the command that a bare file or folder stands for.
func (line commandLine) arguments(list []*cli.Command) ([]string, error) {
	command := line.command
	switch {
	case line.err != nil:
		return nil, line.err
	case slices.Contains(line.flags, "--version"):
		return []string{"--version"}, nil
	case command == nil && len(line.operands) > 0 && isHelp(line.operands[0]):
		return append(slices.DeleteFunc(line.operands, isHelp), "--help"), nil
	case line.wantsHelp():
		return append(command, "--help"), nil
	case command == nil && len(line.operands) > 0:
		name, err := impliedCommand(list, line.operands[0])
		if err != nil {
			return nil, err
		}
		command = []string{name}
	}
	if len(line.operands) == 0 {
		return slices.Concat(command, line.flags), nil
	}
	return slices.Concat(command, line.flags, []string{"--"}, line.operands), nil
}

// isHelp reports whether word is the help command. Its short name gives way to a file or folder.
func isHelp(word string) bool { return word == "help" || word == "h" && !exists(word) }

func impliedCommand(list []*cli.Command, path string) (string, error) {
	workbooks, _ := batch.Workbooks(path)
	if len(workbooks) > 0 && !input.IsCSVFolder(path) { // a file has none
		return "batch", nil
	}
	if exists(path) || filepath.Ext(path) != "" || filepath.Base(path) != path {
		return "plan", nil
	}
	var names []string
	for _, c := range list {
		names = append(names, c.Name)
	}
	return "", job.Usagef("%q is neither a command nor a file.%s The commands are %s",
		path, suggest(path, "", names), strings.Join(names, ", "))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// suggest gives a sentence with the name that word is a slip for, after a space, or nothing.
func suggest(word, prefix string, names []string) string {
	const maxSlips = 2
	best, least := "", maxSlips+1
	for _, name := range names {
		d := levenshtein.ComputeDistance(strings.ToLower(word), name)
		if d < least && d < len(name) {
			best, least = name, d
		}
	}
	if best == "" {
		return ""
	}
	return " Did you mean " + prefix + best + "?"
}

func usageError(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return misuse(c, "%v.", err)
	}
	var names []string
	for _, f := range c.Command.Flags {
		names = append(names, f.Names()[0])
	}
	return misuse(c, "there is no option --%s here.%s", name, suggest(name, "--", names))
}

// misuse makes a usage error of a whole sentence, and points to the command's help.
func misuse(c *cli.Context, format string, args ...any) error {
	return job.Usagef(format+" See %s --help", append(args, c.Command.HelpName)...)
}

// operand gives the command's one operand.
func operand(c *cli.Context, what string) (string, error) {
	switch {
	case c.NArg() > 1:
		return "", misuse(c, "give one %s, not %d: %q. Put quotes around a name with spaces.", what, c.NArg(), c.Args().Slice())
	case c.Args().First() == "":
		return "", misuse(c, "name the %s.", what)
	}
	return c.Args().First(), nil
}
