package input

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hedgeplan/hedgeplan/placement"
)

func readResult(t *testing.T, input, result sheets) (*Committed, error) {
	t.Helper()
	dir := folder(t, map[string]string{"result.xlsx": string(result.workbook(t))})
	return ReadPlan(t.Context(), filepath.Join(dir, "result.xlsx"), input.mustRead(t))
}

func TestReadPlan(t *testing.T) {
	row := func(demand, site int, quantity float64, where string) placement.Committed {
		return placement.Committed{Demand: demand, Site: site, Quantity: quantity, Where: where}
	}
	const header = "SKU|Region|Warehouse|Quantity|Value|Forecast|Change;"
	for name, c := range map[string]struct {
		input, result sheets
		want          [][]placement.Committed
	}{
		"edited": {small, sheets{"Plan": "Agreed on Monday;Demand|Site|Quantity|Value|Advised|Change;E|b|2,5|9|9|9;d|A|0;gone|A|0;d|B|3;Total||5.5"},
			[][]placement.Committed{{row(1, 1, 2.5, "Plan!C3"), row(0, 1, 3, "Plan!C6")}}},
		"apart, on two sheets": {apart, sheets{"Plan": header + "jam|e|A|4|1|1|1", "Plan 2": header + "tea|d|B|5|1|1|1"},
			[][]placement.Committed{{row(0, 1, 5, "Plan 2!D2")}, {row(0, 0, 4, "Plan!D2")}}},
		"together": {together, sheets{"Plan": header + "jam|e|A|4|1|1|1"}, [][]placement.Committed{{row(1, 0, 4, "Plan!D2")}}},
		"stock":    {stocked, sheets{"Plan": "SKU|Site|Quantity|Forecast|Change;tea|B|12|1|1"}, [][]placement.Committed{{row(-1, 1, 12, "Plan!C2")}, nil}},
		"nothing":  {small, sheets{"Plan": "Demand|Site|Quantity"}, [][]placement.Committed{nil}},
	} {
		t.Run(name, func(t *testing.T) {
			plan, err := readResult(t, c.input, c.result.with(sheets{"Run": "Item|Value|Source;Format version|1|x;Robustness|0.6@0%"}))
			must(t, err)
			if diff := cmp.Diff(c.want, plan.Rows); diff != "" || plan.Run["Robustness"] != "0.6" || len(plan.Run) != 2 {
				t.Error(diff, plan.Run)
			}
		})
	}
}

func TestReadPlanRefusals(t *testing.T) {
	for want, result := range map[string]sheets{
		"result.xlsx...no Plan sheet":     small,
		"Plan!A1...no Quantity column":    {"Plan": "SKU|Demand|Site|Forecast;tea|d|A|1"},
		"Plan!A1...no Product column":     {"Plan": "Demand|Site|Quantity;d|A|1"},
		"Plan!D2...negative":              {"Plan": "SKU|Demand|Site|Quantity;tea|d|A|-1"},
		"Plan!D3...Plan!D2":               {"Plan": "SKU|Demand|Site|Quantity;tea|d|A|1;tea|d|A|2"},
		`Plan!A2...Did you mean "tea"?`:   {"Plan": "SKU|Demand|Site|Quantity;tee|d|A|1"},
		`Plan!C2...no site "B" for this `: {"Plan": "SKU|Demand|Site|Quantity;jam|d|B|1"},
	} {
		_, err := readResult(t, apart, result)
		wantNotes(t, refusals(t, err).Notes, want)
	}
}
