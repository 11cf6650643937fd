package fingerprint_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/csv"
	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// edits change one cell of each column that a released fingerprint covers: in which book, and from what text to what.
var edits = map[string]struct {
	book     sheets
	from, to string
}{
	"Sites/Capacity":      {plain, "Bonn,20", "Bonn,21"},
	"Sites/Budget":        {paced, "A,90", "A,91"},
	"Sites/Value":         {valued, "A,5,4", "A,5,3"},
	"Sites/Handling cost": {valued, "4,1", "4,2"},
	"Sites/Spent":         {paced, "90,10", "90,11"},
	"Sites/Daily budget":  {paced, ",,7", ",,8"},
	"Sites/Commitment":    {paced, ",,6", ",,7"},
	"Sites/Delivered":     {paced, "8,2", "8,3"},
	"Sites/Robustness":    {valued.with(sheets{"Sites": "Site,Capacity,Robustness;A,5,0.3"}), "0.3", "0.4"},
	"Demand/Quantity":     {plain, "d,3", "d,4"},
	"Demand/Price":        {stocked, "d,5", "d,6"},
	"Stock/Quantity":      {stocked, "12", "16"},
	"Bids/Bid":            {plain, "Bonn,2", "Bonn,5"},
	"Bids/Revenue":        {netted, "A,9", "A,8"},
	"Bids/Cost":           {netted, "9,2", "9,3"},
	"Bids/Max":            {netted, "2,7", "2,6"},
	"Bids/CPM":            {rated, "A,40", "A,50"},
	"Bids/CPC":            {rated, ",,2", ",,3"},
	"Bids/Click rate":     {rated, "0.5", "0.25"},
	"Costs/Cost":          {stocked, "A,1", "A,2"},
	"Costs/Max":           {shared, "1,2", "1,3"},
	"Forecast/Quantity":   {plain, "Bonn,2", "Bonn,1"},
	"Forecast/Share":      {stocked, "0.25", "0.2"},
	"Forecast/Spend":      {paced, "A,5", "A,4"},
	"Forecast/Level":      {valued, "0.5", "0.25"},
	"Scenarios/Quantity":  {plain, "d,4", "d,5"},
	"Scenarios/Weight":    {plain, "4,3", "4,2"},
	"Outlook/Expected":    {paced, "d,4", "d,5"},
	"Outlook/Spread":      {paced, "2,3", "2,4"},
	"On hand/Quantity":    {shared, "B,6", "B,7"},
	"Products/Price":      {shared, "tea,10", "tea,11"},
	"Products/Volume":     {shared, "10,2", "10,3"},
	"Products/Pack":       {stocked, "4", "6"},
	"Rules/Min":           {paced, "A,1,2", "A,0.5,2"},
	"Rules/Max":           {paced, "A,1,2", "A,1,3"},
	"Rules/Fixed":         {valued, "A,2", "A,1"},
	"Rules/Min spend":     {paced, "1,5", "2,5"},
	"Rules/Max spend":     {paced, "1,5", "1,6"},
}

var (
	valued = sheets{"Sites": "Site,Capacity,Value,Handling cost;A,5,4,1", "Demand": "Demand,Quantity;d,3;e,1",
		"Forecast": "Site,Level;A,0.5", "Rules": "Site,Fixed;A,2"}
	netted = sheets{"Sites": "Site,Budget;A,5", "Demand": valued["Demand"], "Bids": "Demand,Site,Revenue,Cost,Max;d,A,9,2,7"}
	rated  = netted.with(sheets{"Bids": "Demand,Site,CPM,CPC,Click rate;d,A,40,,;e,A,,2,0.5"})
)

// No figure that a plan rests on is left out: a column is either Hashed, or an edit of it changes the part that it is declared in.
func TestEveryFigureIsInItsFingerprint(t *testing.T) {
	for _, sheet := range templates.Sheets() {
		for _, column := range sheet.Columns {
			name := sheet.Name + "/" + column.Name
			_, traits := templates.Describe(sheet.Name, column.Name)
			if traits.Fingerprint == "" || traits.Hashed || column.Kind == templates.Label && !traits.Date {
				continue
			}
			edit, ok := edits[name]
			if !ok {
				t.Errorf("%s is in no fingerprint: declare it as hashed", name)
				continue
			}
			before := fingerprint.Of(edit.book.read(t).Problems)
			edited := edit.book.with(sheets{sheet.Name: strings.Replace(edit.book[sheet.Name], edit.from, edit.to, 1)})
			after := fingerprint.Of(edited.read(t).Problems)
			changed := slices.DeleteFunc(slices.Concat(fingerprint.Always, fingerprint.Optional), func(part string) bool {
				return before[part] == after[part] || part == "Lanes in use"
			})
			if !slices.Equal(changed, []string{traits.Fingerprint}) {
				t.Errorf("an edit of %s changes %q, want %s", name, changed, traits.Fingerprint)
			}
		}
	}
}

// ownSums reads a Demand sheet as if one of its columns were Hashed.
func ownSums(t *testing.T, text, column string, mark func(*table.Field)) fingerprint.Sums {
	t.Helper()
	sheet, err := csv.Read(t.Context(), "Demand", []byte(strings.ReplaceAll(text, ";", "\n")), grid.NewBudget(1<<20))
	if err != nil {
		t.Fatal(err)
	}
	spec, _ := templates.Find("Demand")
	found, sums := table.Find(sheet, spec, table.Known{}, new(notes.Log)), fingerprint.Sums{}
	if f := found.Field(column); f != nil {
		f.Hashed, f.Fingerprint = true, "Demand"
		mark(f)
	}
	sums.AddColumns(t.Context(), found)
	return sums
}

func TestAColumnWithItsOwnFingerprint(t *testing.T) {
	const head, rows = "Product,Demand,Quantity,Price,Order number,Remark;", "tea,d,1,5,2024-01-08;jam,e,1,6,2024-01-09"
	read := func(f *table.Field) { f.Sound() }
	dated := func(f *table.Field) { f.Date, f.Detail = true, false; f.Sound() }
	for _, c := range []struct {
		what, column string
		mark         func(*table.Field)
		rows         string
		same         bool
	}{
		{"order, spelling and form", "Price", read, "JAM,e,1,6.00,2024-01-09;tea,D,1,5,2024-01-08", true},
		{"other columns", "Price", read, "tea,d,2,5,x,rush;jam,e,3,6,y,gift", true},
		{"a blank cell", "Price", read, rows + ";oil,f,1,,", true},
		{"a number", "Price", read, "tea,d,1,5,;jam,e,1,7,", false},
		{"numbers swapped", "Price", read, "tea,d,1,6,;jam,e,1,5,", false},
		{"a product", "Price", read, "oil,d,1,5,;jam,e,1,6,", false},
		{"names in other columns", "Price", read, "d,tea,1,5,;jam,e,1,6,", false},
		{"a text", "Order number", read, "tea,d,1,5,8 Jan 2024;jam,e,1,6,2024-01-09", false},
		{"texts swapped", "Order number", read, "tea,d,1,5,2024-01-09;jam,e,1,6,2024-01-08", false},
		{"the form of a date", "Order number", dated, "tea,d,1,5,8 Jan 2024;jam,e,1,6,2024-01-09", true},
		{"a date", "Order number", dated, "tea,d,1,5,2024-01-07;jam,e,1,6,2024-01-09", false},
	} {
		before, after := ownSums(t, head+rows, c.column, c.mark), ownSums(t, head+c.rows, c.column, c.mark)
		if len(before) != 1 || before["Demand: "+c.column] == 0 || maps.Equal(before, after) != c.same {
			t.Errorf("%s: from %v to %v", c.what, before, after)
		}
	}
	without, blank := ownSums(t, "Demand,Quantity,Price;d,1,5", "Price", read), ownSums(t, head+",d,1,5;oil,f,1", "Price", read)
	if !maps.Equal(without, blank) {
		t.Errorf("a blank name gives %v, and none %v", blank, without)
	}
	for what, sums := range map[string]fingerprint.Sums{
		"absent":   ownSums(t, "Demand,Quantity;d,1", "Price", read),
		"empty":    ownSums(t, "Demand,Quantity,Price;d,1,", "Price", read),
		"not read": ownSums(t, head+rows, "Price", func(*table.Field) {}),
	} {
		if len(sums) > 0 {
			t.Errorf("a column that is %s gives %v", what, sums)
		}
	}
}

func TestActualsThatNameTheOneProduct(t *testing.T) {
	book := plain.with(sheets{"On hand": "Site,Quantity;Bonn,4", "Products": "Product,Volume;tea,2"})
	named := book.with(sheets{"Actuals": "Product,Demand,Quantity;tea,d,1"}).read(t).Problems
	if want := fingerprint.Of(book.read(t).Problems); !maps.Equal(fingerprint.OfUnnamed(named), want) || maps.Equal(fingerprint.Of(named), want) {
		t.Errorf("got %v, want %v", fingerprint.OfUnnamed(named), want)
	}
	for _, other := range []sheets{plain, shared, separate} {
		if sums := fingerprint.OfUnnamed(other.read(t).Problems); sums != nil {
			t.Errorf("with no product or several: got %v", sums)
		}
	}
}
