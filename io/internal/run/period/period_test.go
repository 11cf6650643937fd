package period

import "testing"

func TestNextName(t *testing.T) {
	taken := []string{"Store-2.xlsm", "plan (2).xlsx"}
	for stem, want := range map[string]string{
		"week-12": "week-13", "Week 09 north": "Week 10 north", "2026-W09": "2026-W10", "north-3": "north-4", "99": "100", "DC2 wk7": "DC2 wk8",
		"DC2": "DC2 (2)", "budget-2026": "budget-2026 (2)", "plan 2026-12-31": "plan 2026-12-31 (2)", "new 5 sites": "new 5 sites (2)",
		"store-1": "store-1 (2)", "store-1 (2)": "store-1 (3)", "plan": "plan (3)",
	} {
		if got := NextName(stem, taken); got != want+".xlsx" {
			t.Errorf("after %q comes %q, want %q", stem, got, want)
		}
	}
}

func TestUnitsThatDiffer(t *testing.T) {
	before, after := Plan{}, Plan{}
	before.add(80, "", "East", "North")
	before.add(20, "", "East", "South")
	after.add(70+1e-9, "east", "NORTH")
	after.add(20+1e-9, "East", "South")
	after.add(4, "East", "West")
	if a, b := before.UnitsFrom(after), after.UnitsFrom(before); a != b || a < 9.99 || a > 10 {
		t.Errorf("got %v and %v, want 10: four are moved, and six dropped", a, b)
	}
}
