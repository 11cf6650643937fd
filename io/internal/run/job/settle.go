package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The rows that a plan records in its Run sheet. Results of every release have them under these names.
const (
	adviceRecord    = "Advice used"
	sitesRecord     = "Sites fingerprint"
	bidsRecord      = "Bids fingerprint"
	demandRecord    = "Demand fingerprint"
	forecastRecord  = "Forecast fingerprint"
	scenariosRecord = "Scenarios fingerprint"
	keyRecord       = "Run fingerprint"
	checksumRecord  = "Input SHA-256" // which the report itself adds
)

func (f fingerprints) entries() []report.Entry {
	entry := func(name string, value fingerprint) report.Entry {
		return report.Entry{Name: name, Value: value.String(), Source: "for settle"}
	}
	return []report.Entry{
		entry(sitesRecord, f.sites), entry(bidsRecord, f.bids), entry(demandRecord, f.demand),
		entry(forecastRecord, f.forecast), entry(scenariosRecord, f.scenarios),
	}
}

// records are what Settle needs to know of a plan, beyond its settings.
func records(problems []*placement.Problem, out *placement.Outcome) []report.Entry {
	var used []string
	for _, r := range out.Results {
		used = append(used, string(r.Settings.Advice))
	}
	slices.Sort(used)
	advice := report.Entry{Name: adviceRecord, Value: strings.Join(slices.Compact(used), ", "), Source: "for settle"}
	return append([]report.Entry{advice}, fingerprintsOf(problems).entries()...)
}

// A Settlement is the second stage of an input, ready to be reported.
type Settlement struct {
	Run      report.Run
	Products []*placement.Settlement
}

// Settle allocates the book's Actuals after the plan in the result workbook at planPath.
func Settle(ctx context.Context, book *input.Book, planPath string) (*Settlement, error) {
	if !book.HasActuals {
		return nil, Refuse(book.Name, "there are no Actuals to settle. Put the demand that came after the plan on a sheet named Actuals, "+
			"with the columns %s and Quantity", book.Words.Demand)
	}
	plan, err := input.ReadPlan(ctx, planPath, book)
	if err != nil {
		return nil, err
	}
	planName := filepath.Base(planPath)
	settings, entries, lost := recoverSettings(book, plan.Run, planName)
	products, notes, err := Planner.Settle(ctx, book.Problems, plan.Rows, settings)
	changed := changes(book, plan.Run, planName)
	if refusal, ok := err.(*placement.InputError); ok { //nolint:errorlint // a wrapped one keeps its own message
		refusal.Notes = append(refusal.Notes, changed...) // they are the likely cause
	}
	if err != nil {
		return nil, err
	}
	run := newRun(book, entries, slices.Concat(changed, lost, plan.Warnings, notes))
	run.Records = []report.Entry{{Name: "Committed plan", Value: planName, Source: "flag --plan"}}
	return &Settlement{Run: run, Products: products}, nil
}

// Save writes the settlement workbook.
func (s *Settlement) Save(ctx context.Context, path string) (safefile.Saved, error) {
	return safefile.Save(ctx, path, func(w io.Writer) error { return report.WriteSettlement(ctx, w, s.Run, s.Products) })
}

// recoverSettings gives the settings that shaped the advice as they were at planning time, flags included.
// What the Run sheet no longer tells comes from the book, with a warning.
func recoverSettings(book *input.Book, run map[string]string, planName string) (placement.Settings, []report.Entry, []placement.Note) {
	var entries []report.Entry
	var warnings []placement.Note
	s := book.Settings
	for _, setting := range Settings {
		source := "Run sheet of " + planName
		var known bool
		switch setting.Name {
		case adviceSetting:
			s.Advice, known = adviceToFollow(book.Problems, run[adviceRecord])
		case wholeUnitsSetting, serveAllSetting, seedSetting:
			known = run[setting.Name] != "" && input.ApplySetting(&s, setting.Name, run[setting.Name]) == nil
		default:
			continue
		}
		if !known {
			source = "default"
			if setting.Name != adviceSetting {
				source = cmp.Or(book.Origins[setting.Name], source)
			}
			warnings = append(warnings, placement.Note{Where: planName, Message: fmt.Sprintf(
				"%s cannot be set as it was for the plan, so the comparison with the advice uses %q", setting.Name, setting.show(s))})
		}
		entries = append(entries, report.Entry{Name: setting.Name, Value: setting.show(s), Source: source})
	}
	return s, entries, warnings
}

// adviceToFollow turns the record of the advice used into a setting, and reports whether it can still be had.
func adviceToFollow(problems []*placement.Problem, used string) (placement.Source, bool) {
	lacks := func(*placement.Problem) bool { return false }
	switch placement.Source(used) {
	case placement.FromForecast:
		lacks = func(p *placement.Problem) bool { return p.Forecast == nil }
	case placement.FromSAA:
		lacks = func(p *placement.Problem) bool { return len(p.Scenarios)+len(p.Outlook) == 0 }
	case placement.FromRepeat:
	default: // none was chosen, and each product took what it had
		return "", used != ""
	}
	if slices.ContainsFunc(problems, lacks) {
		return "", false
	}
	return placement.Source(used), true
}

// withoutSoleProduct gives the input as it was if only the Actuals name its one product, or nil if that cannot be.
func withoutSoleProduct(problems []*placement.Problem) *placement.Problem {
	if len(problems) != 1 {
		return nil
	}
	p := *problems[0]
	other := func(d placement.Demand) bool { return d.Product == "" || d.Product != p.Demands[0].Product }
	if slices.ContainsFunc(p.Demands, other) {
		return nil
	}
	p.Demands = slices.Clone(p.Demands)
	for i := range p.Demands {
		p.Demands[i].Product = ""
	}
	return &p
}

// changes warns of each part of the book that is not as it was when the plan was made.
func changes(book *input.Book, run map[string]string, planName string) []placement.Note {
	differs := map[string]bool{}
	now := fingerprintsOf(book.Problems).entries()
	unnamed := now
	if p := withoutSoleProduct(book.Problems); p != nil {
		unnamed = fingerprintsOf([]*placement.Problem{p}).entries()
	}
	for k, e := range now {
		if !strings.HasPrefix(run[e.Name], printPrefix) {
			return []placement.Note{{Where: planName, Message: "its Run sheet is missing or was changed, " +
				"so there is no telling whether the sites, bids or demand have changed since the plan"}}
		}
		differs[e.Name] = run[e.Name] != e.Value && run[e.Name] != unnamed[k].Value
	}
	used := func(source placement.Source) bool { return strings.Contains(run[adviceRecord], string(source)) }
	noAdvice := used(placement.FromRobust) // what was added since then becomes the advice
	const (
		newFigures = "All figures here use the input as it is now, so the guarantee may differ from the one in the plan"
		newAdvice  = "The comparison here is with the advice as it is now, not the one that the plan was made on"
	)
	var notes []placement.Note
	for _, part := range []struct {
		changed            bool
		name, what, effect string
	}{
		{differs[sitesRecord], "the sites", "the sites or their limits have", newFigures},
		{differs[bidsRecord], "the lanes", "the lanes or their bids have", newFigures},
		{differs[demandRecord], "the demand", "the demand or stock has", newFigures},
		{differs[forecastRecord] && (noAdvice || used(placement.FromForecast)), "the forecast", "the forecast has", newAdvice},
		{differs[scenariosRecord] && (noAdvice || used(placement.FromSAA)), "the scenarios", "the scenarios have", newAdvice},
	} {
		if part.changed {
			message := fmt.Sprintf("%s changed since the plan was made. %s", part.what, part.effect)
			if book.SHA256 != "" && run[checksumRecord] == book.SHA256 {
				message = fmt.Sprintf("the file is the one that was planned, but the release that planned it read %s differently. %s",
					part.name, part.effect)
			}
			notes = append(notes, placement.Note{Where: book.Name, Message: message})
		}
	}
	return notes
}
