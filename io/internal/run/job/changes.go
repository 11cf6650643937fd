package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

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
	p.Products = slices.Clone(p.Products)
	for k := range p.Products {
		p.Products[k].Name = ""
	}
	if p.OnHand != nil {
		p.OnHand = &placement.OnHand{Holdings: slices.Clone(p.OnHand.Holdings)}
		for k := range p.OnHand.Holdings {
			p.OnHand.Holdings[k].Product = ""
		}
	}
	return &p
}

// changes warns of each part of the book that is not as it was when the plan was made.
func changes(book *input.Book, run map[string]string, planName string) []placement.Note {
	for _, name := range []string{sitesRecord, bidsRecord, demandRecord, forecastRecord, scenariosRecord} {
		if !strings.HasPrefix(run[name], printPrefix) {
			return []placement.Note{{Where: planName, Message: "its Run sheet is missing or was changed, " +
				"so there is no telling whether the sites, bids or demand have changed since the plan"}}
		}
	}
	now := recordsOf(book.Problems)
	unnamed := now
	if p := withoutSoleProduct(book.Problems); p != nil {
		unnamed = recordsOf([]*placement.Problem{p})
	}
	differs := func(name string) bool { return run[name] != now[name] && run[name] != unnamed[name] }
	lanes := bidsRecord
	if run[lanesRecord] != "" && now[lanesRecord] != "" {
		lanes = lanesRecord
	}
	used := func(source placement.Source) bool { return strings.Contains(run[adviceRecord], string(source)) }
	noAdvice := used(placement.FromRobust) // what was added since then becomes the advice
	const (
		newFigures = "All figures here use the input as it is now, so the guarantee may differ from the one in the plan"
		newAdvice  = "The comparison here is with the advice as it is now, not the one that the plan was made on"
	)
	var notes []placement.Note
	for _, part := range []struct {
		record             string
		matters            bool
		name, verb, effect string
	}{
		{sitesRecord, true, "the sites", "or their limits have", newFigures},
		{lanes, true, "the lanes", "or their bids have", newFigures},
		{demandRecord, true, "the demand", "or stock has", newFigures},
		{onHandRecord, true, "the stock on hand", "has", newFigures},
		{productsRecord, true, "the products' volumes or packs", "have", newFigures},
		{rulesRecord, true, "the rules", "have", newFigures},
		{pacingRecord, true, "the spend so far, daily budgets or commitments", "have", newFigures},
		{forecastRecord, noAdvice || used(placement.FromForecast), "the forecast", "has", newAdvice},
		{scenariosRecord, noAdvice || used(placement.FromSAA), "the scenarios", "have", newAdvice},
	} {
		if !part.matters || !differs(part.record) {
			continue
		}
		what := fmt.Sprintf("%s %s changed since the plan was made", part.name, part.verb)
		switch {
		case book.SHA256 != "" && run[checksumRecord] == book.SHA256:
			what = fmt.Sprintf("the file is the one that was planned, but the release that planned it read %s differently", part.name)
		case run[part.record] == "":
			what = fmt.Sprintf("the plan was made without %s that the input has", part.name)
		}
		notes = append(notes, placement.Note{Where: book.Name, Message: what + ". " + part.effect})
	}
	return notes
}

// recordsOf gives each fingerprint by the name of its row.
func recordsOf(problems []*placement.Problem) map[string]string {
	records := map[string]string{}
	for _, e := range fingerprintsOf(problems).entries() {
		records[e.Name] = e.Value
	}
	return records
}
