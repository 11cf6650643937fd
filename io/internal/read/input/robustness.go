package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// The R of a site that is trusted more, or less, than the setting says.
const highTrust, lowTrust = 0.3, adwords.MaxRobustness

// An ownRobustness is a column of Sites that gives a site its own R. Words go only under Trust and numbers only under Robustness,
// since high trust is a low R, and either would be read backwards under the other heading.
type ownRobustness struct {
	name, takes, legend string
	// read gives the R in the current cell, which is not blank, unless that is left to the setting.
	read func(f *table.Field) (r float64, own, fits bool)
}

var ownRobustnessColumns = []ownRobustness{
	{"Robustness", "a number from 0 to 0.75 (or head it Trust, and enter high, medium or low)", "", func(f *table.Field) (float64, bool, bool) {
		r, ok := f.Number()
		return r, true, ok && r <= adwords.MaxRobustness
	}},
	{"Trust", "high, medium or low (or head it Robustness, and enter a number from 0 to 0.75)",
		": high is 0.3, medium the setting and low 0.75", func(f *table.Field) (float64, bool, bool) {
			word := names.Key(f.Text())
			r, own := map[string]float64{"high": highTrust, "low": lowTrust}[word]
			return r, own, f.Sound() && (own || word == "medium" || word == "med")
		}},
}

// robustnessFields are those columns of a table, in the same order. Either may be nil.
type robustnessFields []*table.Field

// robustnessOf adopts the columns whose content fits, and says of each whether it is used.
func robustnessOf(ctx context.Context, w *workbook, t *record.Table) robustnessFields {
	fields := make(robustnessFields, len(ownRobustnessColumns))
	for k, own := range ownRobustnessColumns {
		ours, _ := templates.Describe("Sites", own.name)
		for _, c := range t.Columns() {
			if c.Field != nil || w.fit(c.Heading, ours) == names.None {
				continue
			}
			switch misfit := own.misfit(ctx, t, c); {
			case fields[k] != nil:
				c.Warn("%s is not used: the %s is taken from %s. Remove one, or list it as ignore on a Names sheet",
					own.name, t.Sheet.Where(fields[k].Header))
			case misfit != nil:
				c.Warn("%s is not used, since %s has %s. If it says how far to follow the advice at each site, enter %s. "+
					"If not, list it as ignore on a Names sheet", misfit.Where(), misfit.Quoted(), own.takes)
			default:
				c.Warn("%s is read as each site's own Robustness setting%s. If it means something else, list it as ignore on a Names sheet", own.legend)
				fields[k] = t.Adopt(c, ours)
			}
		}
	}
	return fields
}

// misfit returns a field that stands at the first cell of a column that does not fit, or nil. It refuses nothing.
func (own ownRobustness) misfit(ctx context.Context, t *record.Table, c table.Column) *table.Field {
	silent, fields := t.Copy()
	f := fields[slices.IndexFunc(fields, func(f *table.Field) bool { return f.Header.Col == c.Header.Col })]
	f.Become(own.name)
	for range silent.Records(ctx) {
		if f.Blank() || f.Marker() {
			continue
		}
		if _, _, fits := own.read(f); !fits {
			return f
		}
	}
	return nil
}

// read gives the R of the current record, or nil. Its Robustness beats its Trust.
func (fields robustnessFields) read() (found *placement.SiteRobustness) {
	for k, f := range slices.Backward(fields) {
		if f.Blank() || f.Marker() {
			continue
		}
		if r, own, _ := ownRobustnessColumns[k].read(f); own {
			found = &placement.SiteRobustness{Robustness: r, Where: f.Where()}
		}
	}
	return found
}

// defaultPolicy is what a blank Policy means for all the problems of a book.
func defaultPolicy(problems []*placement.Problem, s placement.Settings) placement.Policy {
	needsTailoring := func(p *placement.Problem) bool { return p.OnHand != nil || p.Inbound != nil || HasFlights(p) }
	hedgesBySite := func(p *placement.Problem) bool { return len(p.Robustness) > 0 && p.DefaultPolicy() == placement.Hedged }
	canHedge := s.AutoRobustness || s.Robustness <= adwords.MaxRobustness
	if slices.ContainsFunc(problems, needsTailoring) && (!canHedge || !slices.ContainsFunc(problems, hedgesBySite)) {
		return placement.Tailored
	}
	return placement.Hedged
}
