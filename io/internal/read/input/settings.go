package input

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// ApplySetting sets one setting from a flag or from the Settings sheet. The name is that of its row there.
// The error gives the value and the remedy, and leaves the settings as they were.
func ApplySetting(s *placement.Settings, name, value string) error {
	setting, ok := findSetting(name)
	value = strings.TrimSpace(value)
	switch {
	case !ok || setting.Name == "Price" || setting.Name == BacklogSetting || slices.Contains(DaySettings, setting.Name):
		return fmt.Errorf("%s is not a setting of the plan", notes.Quoted(name))
	case setting.Name == "Robustness":
		return applyRobustness(s, value)
	case setting.Name == "Consistency" || setting.Name == "Sales floor" || setting.Name == leastPaceSetting:
		return applyFloor(s, setting.Name, value)
	case setting.Name == paceSetting:
		return applyPace(s, value)
	case setting.Name == "Seed":
		return applySeed(s, value)
	}
	choice, err := choose(setting, value)
	if err != nil {
		return err
	}
	switch setting.Name {
	case "Policy":
		s.Policy = placement.Policy(choice)
	case "Penalty":
		s.Penalty = adwords.Penalty(choice)
	case "Advice":
		s.Advice = placement.Source(choice)
	case "Whole units":
		s.WholeUnits = choice == "yes"
	case "Serve all":
		s.ServeAll = choice == "yes"
	}
	return nil
}

func findSetting(name string) (templates.Setting, bool) {
	word := names.Word(name)
	for _, s := range templates.Settings() {
		if fit, _ := names.NewTerm(s.Names).Match(word); fit != names.None {
			return s, true
		}
	}
	return templates.Setting{}, false
}

func applyRobustness(s *placement.Settings, value string) error {
	if names.Word(value) == "auto" {
		s.AutoRobustness = true
		return nil
	}
	share, ok := parseShare(value)
	if !ok {
		return fmt.Errorf("%s is not a robustness. Use a number from 0 to %v (to 1 for tailored), a percentage with its sign "+
			"such as 60%%, or auto", notes.Quoted(value), adwords.MaxRobustness)
	}
	s.Robustness, s.AutoRobustness, s.RobustnessYields = share, false, false
	return nil
}

func applyFloor(s *placement.Settings, name, value string) error {
	share, ok := parseShare(value)
	switch {
	case !ok:
		return fmt.Errorf("%s is not a %s. Use a number from 0 to 1, or a percentage with its sign such as 60%%",
			notes.Quoted(value), strings.ToLower(name))
	case name == "Consistency":
		s.Consistency = &share
	case name == leastPaceSetting:
		s.LeastPace = share
	default:
		s.SalesFloor = share
	}
	return nil
}

// parseShare reads a number from 0 to 1, with either decimal mark.
func parseShare(value string) (float64, bool) {
	r := number.Parse(value)
	for style, v := range r.Value {
		if r.Valid[style] && r.Currency == "" && v >= 0 && v <= 1 {
			return math.Abs(v), true
		}
	}
	return 0, false
}

// CheckRobustness objects to a robustness that the policy cannot have. The error gives the value and the remedy.
func CheckRobustness(s placement.Settings) error {
	if s.AutoRobustness || s.Robustness <= adwords.MaxRobustness || s.Policy == placement.Tailored {
		return nil
	}
	return fmt.Errorf("%v is not a robustness for the policy %s. Use a number from 0 to %v, or the policy tailored",
		s.Robustness, s.Policy, adwords.MaxRobustness)
}

func applySeed(s *placement.Settings, value string) error {
	seed, err := strconv.ParseUint(value, 10, 64)
	if err != nil {
		r := number.Parse(value) // such as 7.0, as some programs write a whole number
		v := r.Value[number.Point]
		if !r.Valid[number.Point] || r.Ambiguous() || r.Percent || v < 0 || v >= table.Huge || v != math.Trunc(v) {
			return fmt.Errorf("%s is not a seed. Use a whole number from 0 to %d, in plain digits", notes.Quoted(value), uint64(math.MaxUint64))
		}
		seed = uint64(v)
	}
	s.Seed = seed
	return nil
}

// BacklogSetting is the one setting that is for settle and next, and not for the plan.
const BacklogSetting = "Backlog"

// SetBacklog reads that setting. The error gives the value and the remedy.
func (b *Book) SetBacklog(value string) error {
	setting, _ := findSetting(BacklogSetting)
	choice, err := choose(setting, strings.TrimSpace(value))
	if err == nil {
		b.Backlog = new(choice == "yes")
	}
	return err
}

var yesOrNo = map[string]string{"true": "yes", "y": "yes", "on": "yes", "1": "yes", "false": "no", "n": "no", "off": "no", "0": "no"}

func choose(setting templates.Setting, value string) (string, error) {
	if choice := yesOrNo[names.Key(value)]; slices.Contains(setting.Values, choice) {
		return choice, nil
	}
	for _, choice := range setting.Values {
		if names.Word(choice) == names.Word(value) {
			return choice, nil
		}
	}
	return "", fmt.Errorf("%s is not a choice for %s.%s Use %s",
		notes.Quoted(value), setting.Name, notes.Guess{Name: value, Among: setting.Values}, notes.Or(setting.Values))
}

// settings reads their sheet into the Book.
type settings struct{}

func (s *settings) read(ctx context.Context, w *workbook, pricing *bid.Pricing, overrides []Override) {
	var all []string
	for _, s := range templates.Settings() {
		all = append(all, s.Name)
	}
	for _, t := range w.tables(describe("Settings")) {
		name, value := t.Field("Setting"), t.Field("Value")
		for range t.Records(ctx) {
			if !name.Sound() {
				continue
			}
			setting, ok := findSetting(w.glossary.Meaning(name.Text()))
			switch first := w.book.Origins[setting.Name]; {
			case w.glossary.Ignores(name.Text()):
			case !ok && value.Blank():
				name.Warn("skipped %s, which is not a setting and has no value", name.Quoted())
			case !ok:
				name.Refuse("%s is not a setting.%s Use %s", name.Quoted(), notes.Guess{Name: name.Text(), Among: all}, notes.Or(all))
			case value.Blank() || !value.Sound():
			case first != "":
				value.Refuse("%s is set twice, here and in %s. Keep one", setting.Name, first)
			default:
				w.book.Origins[setting.Name] = value.Where()
				s.apply(w.book, pricing, setting.Name, name, value)
			}
		}
	}
	for _, o := range overrides {
		w.book.set(o)
	}
}

func (s *settings) apply(book *Book, pricing *bid.Pricing, setting string, name, value *table.Field) {
	if slices.Contains(DaySettings, setting) {
		book.readDay(setting, value)
		return
	}
	if setting == BacklogSetting {
		if err := book.SetBacklog(value.Text()); err != nil {
			value.Refuse("%v", err)
		}
		return
	}
	if setting == "Price" {
		price := value.Alone(templates.Column{Names: templates.Names{Name: "Price"}, Kind: templates.Rate})
		pricing.Price, _ = price.Number()
		pricing.PriceAt, book.Words.Currency = value.Where(), price.Currency()
		return
	}
	text := value.Text()
	if value.Cell.Kind() == grid.Number {
		text = strconv.FormatFloat(value.Cell.Number(), 'f', -1, 64) // every digit, whatever the format
	}
	if v, plain := number.Plain(text); plain && v >= 1 && strings.Contains(name.Text(), "%") {
		text += "%" // as in "Robustness (%)" and 60
	}
	if err := ApplySetting(&book.Settings, setting, text); err != nil {
		value.Refuse("%v", err)
	}
}
