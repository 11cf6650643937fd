package job

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The rows of the Run sheet that settle reads back. Results of every release have them under these names.
const (
	adviceSetting     = "Advice"
	wholeUnitsSetting = "Whole units"
	serveAllSetting   = "Serve all"
	seedSetting       = "Seed"
)

// A Setting is a row of the Settings sheet that has a flag.
type Setting struct {
	Name string
	show func(placement.Settings) string
}

// Flag is the setting's name on the command line, without the dashes.
func (s Setting) Flag() string { return strings.ReplaceAll(strings.ToLower(s.Name), " ", "-") }

// Settings lists them in the order of the Run sheet.
var Settings = []Setting{
	{"Robustness", func(s placement.Settings) string {
		if s.AutoRobustness {
			return "auto"
		}
		return strconv.FormatFloat(s.Robustness, 'f', -1, 64)
	}},
	{"Policy", func(s placement.Settings) string { return string(s.Policy) }},
	{"Penalty", func(s placement.Settings) string { return string(s.Penalty) }},
	{adviceSetting, func(s placement.Settings) string { return cmp.Or(string(s.Advice), adviceAtHand) }},
	{wholeUnitsSetting, func(s placement.Settings) string { return yesNo(s.WholeUnits) }},
	{serveAllSetting, func(s placement.Settings) string { return yesNo(s.ServeAll) }},
	{seedSetting, func(s placement.Settings) string { return strconv.FormatUint(s.Seed, 10) }},
}

// adviceAtHand stands for no choice of advice.
const adviceAtHand = "forecast if there is one, else saa"

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// Flags are the settings given on the command line, which beat the Settings sheet.
type Flags struct {
	Values map[string]string // as typed, by Setting.Name
	Quick  bool
}

// Apply gives the settings that hold for the book, and lists each with where it came from.
// A flag with a wrong value is a *UsageError.
func (f Flags) Apply(book *input.Book) (placement.Settings, []report.Entry, error) {
	s := book.Settings
	if s.Policy == placement.DefaultPolicy {
		s.Policy = placement.Hedged
		if len(book.Problems) > 0 { // the sheets that decide it hold for every product
			s.Policy = book.Problems[0].DefaultPolicy()
		}
	}
	var entries []report.Entry
	for _, setting := range Settings {
		source := cmp.Or(book.Origins[setting.Name], "default")
		if value, ok := f.Values[setting.Name]; ok {
			source = "flag --" + setting.Flag()
			if err := input.ApplySetting(&s, setting.Name, value); err != nil {
				return s, nil, Usagef("--%s: %v", setting.Flag(), err)
			}
		}
		entries = append(entries, report.Entry{Name: setting.Name, Value: setting.show(s), Source: source})
	}
	s.Quick = f.Quick
	quick := report.Entry{Name: "Quick", Value: yesNo(f.Quick), Source: "default"}
	if f.Quick {
		quick.Source = "flag --quick"
	}
	return s, append(entries, quick), nil
}

// Check finds a wrong value before any file is read.
func (f Flags) Check() error {
	_, _, err := f.Apply(&input.Book{Settings: placement.DefaultSettings()})
	return err
}

// Key identifies all that decides a result: the input's bytes, the flags and this release.
// The flags must have passed Check.
func (f Flags) Key(inputSHA256 string) string {
	_, entries, _ := f.Apply(&input.Book{Settings: placement.DefaultSettings()})
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", inputSHA256, Version(), entries))
	return fmt.Sprintf("%s%x", printPrefix, sum[:12])
}
