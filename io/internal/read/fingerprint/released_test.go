package fingerprint_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

// sheets are invented CSV files, whose lines end at a semicolon.
type sheets map[string]string

func (s sheets) with(changes sheets) sheets {
	s = maps.Clone(s)
	maps.Copy(s, changes)
	return s
}

func (s sheets) read(t *testing.T) *input.Book {
	t.Helper()
	dir := t.TempDir()
	for name, text := range s {
		if text == "" {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, name+".csv"), []byte(strings.ReplaceAll(text, ";", "\n")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	book, err := input.Read(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

var (
	plain = sheets{
		"Sites": "Site,Capacity,Budget;Köln West,10,;Bonn,20,30", "Demand": "Demand,Quantity;d,3;e,0.25",
		"Bids":     "Demand,Site,Bid;d,Köln West,1;d,Bonn,2;e,Bonn,3;f,Bonn,4",
		"Forecast": "Demand,Site,Quantity;d,Bonn,2;e,Bonn,0", "Scenarios": "Scenario,Demand,Quantity,Weight;W1,f,5,1;W1,f,2,1;W2,d,4,3",
	}
	paced = plain.with(sheets{
		"Sites": "Site,Budget,Spent,Daily budget,Commitment,Delivered;A,90,10,,,;B,80,,7,,;C,70,,,6,;D,60,5,9,8,2;E,50,,,,;F,40,,,,3",
		"Bids":  "", "Forecast": "Site,Spend;A,5;B,0", "Scenarios": "", "Outlook": "Demand,Expected,Spread;d,4,1;f,2,3",
		"Rules": "Demand,Site,Min,Max,Min spend,Max spend;d,A,1,2,,;,B,,,1,5",
	})
	shared = sheets{
		"Sites": "Site,Capacity;A,50;B,60", "Demand": "Product,Demand,Quantity;tea,d,3;jam,e,4;oil,d,0",
		"Costs":    "Demand,Site,Cost,Max;d,A,1,2;d,B,2,;e,B,3,;f,A,4,",
		"Products": "Product,Price,Volume;tea,10,2;jam,12,1;oil,9,3;nut,8,5", "Rules": "Product,Site,Max;tea,B,2",
		"On hand":  "Product,Site,Quantity;tea,A,4;tea,A,1;tea,B,0;jam,B,6;oil,A,2;nut,A,1",
		"Forecast": "Demand,Site,Share;d,A,1;e,B,1", "Scenarios": "Product,Scenario,Demand,Quantity;nut,W1,f,2",
	}
	separate = sheets{
		"Sites": "Product,Site,Capacity,Budget,Spent;tea,A,5,9,1;tea,B,6,,;jam,A,7,,;oil,A,8,,", "Demand": "Product,Demand,Quantity;tea,d,3;jam,d,4",
		"Bids": "Demand,Site,Bid;d,A,2;e,A,3;e,B,1", "Forecast": "Product,Site,Quantity;tea,A,2;jam,A,1",
		"On hand": "Product,Site,Quantity;tea,A,4;jam,A,4", "Products": "Product,Volume;tea,2", "Rules": "Product,Site,Min;jam,A,1",
	}
	stocked = sheets{
		"Sites": "Site,Capacity;A,50;B,60", "Stock": "Quantity;12", "Demand": "Demand,Price;d,5;e,6",
		"Costs": "Demand,Site,Cost;d,A,1;e,B,2", "Forecast": "Site,Share;A,0.25;B,0.75", "Products": "Product,Pack;tea,4",
	}
	inbound = stocked.with(sheets{
		"Stock": "Product,Quantity;tea,12;jam,6;tea,4", "Demand": "", "Costs": "", "Bids": "Demand,Site,Bid;d,A,1;e,B,2",
		"Products": "Product,Volume,Pack;tea,1,4;jam,2,3", "Forecast": "Product,Site,Quantity;tea,A,16;jam,B,6;jam,A,0",
	})
	ownLanes = sheets{
		"Sites": "Site,Capacity;A,50;B,60", "Demand": "Product,Demand,Quantity;tea,d,3;jam,d,4;tea,e,1;jam,e,2;tea,f,1",
		"Bids": "Product,Demand,Site,Bid;tea,d,A,1;jam,d,A,2;tea,e,B,3;jam,e,B,3",
	}
)

// Results that users have kept hold these values, so none may ever change.
func TestReleasedValues(t *testing.T) {
	for name, c := range map[string]struct {
		book sheets
		want string
	}{
		"plain": {plain,
			"Sites f1-f8bec89b6a278e94, Bids f1-d83df31358ff9097, Demand f1-8dbe50e31b5bfaff, Forecast f1-3bbb2b34beb50738, " +
				"Scenarios f1-11839db261b96fe8"},
		"paced": {paced,
			"Sites f1-ee308c9e148c8dda, Bids f1-2efb39ffbd200948, Demand f1-8dbe50e31b5bfaff, Forecast f1-6c2b555ba392c067, " +
				"Scenarios f1-97d64effa1c0b0aa, Rules f1-ebc79b42b36db78f, Pacing f1-e0f0955abb4ea1ca"},
		"shared": {shared,
			"Sites f1-f4952ec6d3e88c8d, Bids f1-2d16d8d8c6142ab8, Demand f1-78b8c123f52cb5e9, Forecast f1-78fd8fdbbaddcf80, " +
				"Scenarios f1-20bb5f6cd663d509, On hand f1-9fb349608c145fd1, Products f1-7ee219f7c180e1be, Rules f1-2bed646670c06083, " +
				"Lanes in use f1-20d4d9d63c0eedeb"},
		"separate": {separate,
			"Sites f1-d175b218468e7a76, Bids f1-e86cf4da7484f0c7, Demand f1-d1421076444ddf80, Forecast f1-5b3bb8c6fc1b1d93, " +
				"Scenarios f1-0000000000000000, On hand f1-8a6ca7daa42eec22, Products f1-ac1179c299ff9f41, Rules f1-4c0e02800d2d80ca, " +
				"Pacing f1-3de7b8ed2a49c5bf"},
		"stocked": {stocked,
			"Sites f1-f4952ec6d3e88c8d, Bids f1-703fcfafaa7ffb11, Demand f1-6e95683c08c0b5d8, Forecast f1-709a0d9fc5ace959, " +
				"Scenarios f1-0000000000000000, Products f1-e4c439e6f18d1f31"},
		"inbound": {inbound,
			"Sites f1-f4952ec6d3e88c8d, Bids f1-3accaaa771c9bd01, Demand f1-95ad5313c2f5a4d6, Forecast f1-d9ce0869efa17858, " +
				"Scenarios f1-0000000000000000, Products f1-b6c3f27658e9b635"},
		"own lanes": {ownLanes,
			"Sites f1-f4952ec6d3e88c8d, Bids f1-461121feb44e2aaf, Demand f1-840dc3d47494aa7d, Forecast f1-0000000000000000, " +
				"Scenarios f1-0000000000000000"},
		"own lanes, on hand": {ownLanes.with(sheets{"On hand": "Product,Site,Quantity;tea,A,1"}),
			"Sites f1-f4952ec6d3e88c8d, Bids f1-461121feb44e2aaf, Demand f1-840dc3d47494aa7d, Forecast f1-0000000000000000, " +
				"Scenarios f1-0000000000000000, On hand f1-4d7bb6c92c2f0796, Lanes in use f1-35ad13e7bac9b94b"},
		"own lanes, volumes": {ownLanes.with(sheets{"Products": "Product,Volume;tea,2"}),
			"Sites f1-f4952ec6d3e88c8d, Bids f1-461121feb44e2aaf, Demand f1-840dc3d47494aa7d, Forecast f1-0000000000000000, " +
				"Scenarios f1-0000000000000000, Products f1-aba01d820ba81a1c, Lanes in use f1-35ad13e7bac9b94b"},
		"own costs": {ownLanes.with(sheets{"Bids": "", "Costs": "Demand,Site,Cost;d,A,1;e,B,2"}),
			"Sites f1-f4952ec6d3e88c8d, Bids f1-7674cb3d60086fd9, Demand f1-840dc3d47494aa7d, Forecast f1-0000000000000000, " +
				"Scenarios f1-0000000000000000, Lanes in use f1-8a73a18d5b235a8e"},
		"one lane each, and a demand with none": {plain.with(sheets{"Bids": "Demand,Site,Bid;d,Bonn,2;f,Bonn,2"}),
			"Sites f1-f8bec89b6a278e94, Bids f1-0953322a879abb5f, Demand f1-8dbe50e31b5bfaff, Forecast f1-3bbb2b34beb50738, " +
				"Scenarios f1-11839db261b96fe8"},
		"separate, every lane open": {separate.with(sheets{"Bids": "", "Scenarios": "Product,Scenario,Demand,Quantity;tea,W1,d,1;jam,W1,d,2"}),
			"Sites f1-d175b218468e7a76, Bids f1-52263b76478d8ffc, Demand f1-d1421076444ddf80, Forecast f1-5b3bb8c6fc1b1d93, " +
				"Scenarios f1-f24914b8e148581f, On hand f1-8a6ca7daa42eec22, Products f1-ac1179c299ff9f41, Rules f1-4c0e02800d2d80ca, " +
				"Pacing f1-3de7b8ed2a49c5bf"},
		"lanes alike but for the first": {plain.with(sheets{"Bids": "Demand,Site,Bid;d,Köln West,1;d,Bonn,2;e,Bonn,2;f,Bonn,2"}),
			"Sites f1-f8bec89b6a278e94, Bids f1-0c02c7aac26e3de0, Demand f1-8dbe50e31b5bfaff, Forecast f1-3bbb2b34beb50738, " +
				"Scenarios f1-11839db261b96fe8"},
		"lanes alike, and Actuals with none": {plain.with(sheets{"Bids": "Demand,Site,Bid;d,Bonn,2;e,Bonn,2;f,Bonn,2", "Actuals": "Demand,Quantity;g,1"}),
			"Sites f1-f8bec89b6a278e94, Bids f1-b160a48d8409599f, Demand f1-8dbe50e31b5bfaff, Forecast f1-3bbb2b34beb50738, " +
				"Scenarios f1-11839db261b96fe8"},
	} {
		var got []string
		book := c.book.read(t)
		sums := fingerprint.Of(book.Problems)
		for _, part := range slices.Concat(fingerprint.Always, fingerprint.Optional) {
			if sums[part] != 0 || slices.Contains(fingerprint.Always, part) {
				got = append(got, part+" "+sums[part].String())
			}
		}
		if got := strings.Join(got, ", "); got != c.want || len(book.Columns) > 0 {
			t.Errorf("%s: got %q and %v", name, got, book.Columns)
		}
	}
}

// The reader makes no such problem, but a program may.
func TestFiguresThatPlayNoPart(t *testing.T) {
	p := placement.Problem{Stock: &placement.Stock{Quantity: 3}, Demands: []placement.Demand{{Name: "d"}}}
	want := fingerprint.Of([]*placement.Problem{&p})
	p.Demands[0].Quantity, p.Products = 2, []placement.Product{{Volume: 1, Pack: 1}}
	if got := fingerprint.Of([]*placement.Problem{&p}); !maps.Equal(got, want) || fingerprint.OfUnnamed(nil) != nil {
		t.Errorf("got %v, want %v", got, want)
	}
}
