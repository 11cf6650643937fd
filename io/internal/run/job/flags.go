package job

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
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
	paceSetting       = "Pace"
	leastPaceSetting  = "Least pace"
)

// A Setting is a row of the Settings sheet that has a flag.
type Setting struct {
	Name string
	show func(placement.Settings) string // nil for the input.DaySettings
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
	{"Consistency", func(s placement.Settings) string {
		if s.Consistency == nil {
			return ""
		}
		return strconv.FormatFloat(*s.Consistency, 'f', -1, 64)
	}},
	{"Sales floor", func(s placement.Settings) string { return strconv.FormatFloat(s.SalesFloor, 'f', -1, 64) }},
	{paceSetting, func(s placement.Settings) string {
		if math.IsInf(s.Pace, 1) {
			return "none"
		}
		return strconv.FormatFloat(s.Pace, 'f', -1, 64)
	}},
	{leastPaceSetting, func(s placement.Settings) string { return strconv.FormatFloat(s.LeastPace, 'f', -1, 64) }},
	{Name: input.LaterFrom},
	{Name: input.LaterUntil},
	{Name: input.Today},
	{Name: input.TimeZone},
}

// floorSettings are listed only where they were given.
var floorSettings = []string{"Consistency", "Sales floor", paceSetting, leastPaceSetting}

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
	var entries []report.Entry
	for _, setting := range Settings {
		if setting.show == nil {
			continue
		}
		source := cmp.Or(book.Origins[setting.Name], "default")
		if value, ok := f.Values[setting.Name]; ok {
			source = "flag --" + setting.Flag()
			if err := input.ApplySetting(&s, setting.Name, value); err != nil {
				return s, nil, Usagef("--%s: %v", setting.Flag(), err)
			}
		}
		if source != "default" || !slices.Contains(floorSettings, setting.Name) {
			entries = append(entries, report.Entry{Name: setting.Name, Value: setting.show(s), Source: source})
		}
	}
	if err := f.checkRobustness(book, s); err != nil {
		return s, nil, err
	}
	another := func(p *placement.Problem) bool { return p.DefaultPolicy() != s.Policy }
	if book.Origins["Policy"] == "" && f.Values["Policy"] == "" && !slices.ContainsFunc(book.Problems, another) {
		s.Policy = placement.DefaultPolicy // which gives way where a policy that was asked for is refused
	}
	s.Quick, s.CellsOnly = f.Quick, true
	quick := report.Entry{Name: "Quick", Value: yesNo(f.Quick), Source: "default"}
	if f.Quick {
		quick.Source = "flag --quick"
	}
	return s, append(append(entries, quick), laterEntries(book)...), nil
}

// checkRobustness objects to a robustness that only another policy can have, as soon as the policy is known.
func (f Flags) checkRobustness(book *input.Book, s placement.Settings) error {
	err := input.CheckRobustness(s)
	switch {
	case err == nil || len(book.Problems) == 0 && f.Values["Policy"] == "":
		return nil
	case f.Values["Robustness"] != "":
		return Usagef("--robustness: %v", err)
	}
	return Refuse(book.Origins["Robustness"], "%v", err)
}

// Check finds a wrong value before any file is read.
func (f Flags) Check() error {
	if _, err := f.overrides(); err != nil {
		return err
	}
	_, _, err := f.Apply(&input.Book{Settings: placement.DefaultSettings()})
	return err
}

// Key identifies all that decides a result: the input's bytes, the flags and this release.
// The flags must have passed Check.
func (f Flags) Key(inputSHA256 string) string {
	_, entries, _ := f.Apply(&input.Book{Settings: placement.DefaultSettings()})
	overrides, _ := f.overrides()
	for _, o := range overrides {
		value := o.Day.String()
		if o.Zone != nil {
			value = o.Zone.String()
		}
		entries = append(entries, report.Entry{Name: o.Name, Value: value})
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", inputSHA256, Version(), entries))
	return fmt.Sprintf("%s%x", printPrefix, sum[:12])
}
