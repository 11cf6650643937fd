package report

import (
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func planJSONOf(t *testing.T, r *placement.Result) string {
	t.Helper()
	var b strings.Builder
	if err := PlanJSON(&b, testRun(), outcome(r)); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestPlanJSON(t *testing.T) {
	is(t, planJSONOf(t, hedged()), `{"format":1,"warnings":[],"products":[{"product":"","setting":"vertex-weighted","policy":"hedged",`+
		`"penalty":"closest","robustness":0.6,"whole_units":false,"serve_all":false,"advice_source":"forecast","value":270,"objective":210.5,`+
		`"promised":{"robustness":0.6,"consistency":0.86491},"certified":{"robustness":0.72399,"consistency":0.93649},`+
		`"advice_robustness":0.375,`+
		`"placed":null,"worst_case_sales":null,"advice_worst_case_sales":null,`+
		`"sites":[{"site":"North","advice_level":1,"fill":0.7,"units":70,"spend":210,"capacity_price":null,"budget_price":null,"robustness":null,"why":""},`+
		`{"site":"South","advice_level":0,"fill":0.15,"units":30,"spend":60,"capacity_price":null,"budget_price":null,"robustness":null,"why":""}],`+
		`"plan":[{"demand":"Coast","site":"North","quantity":70},{"demand":"Coast","site":"South","quantity":30}],`+
		`"advice":[{"demand":"Coast","site":"North","quantity":100}],"comparison":null,`+
		`"consistency":null,"floors":null,"cost":null,"advice_cost":null,"scenarios":0,"sales_consistency":null,`+
		`"usual":{"value":300,"cost":null,"parcels":null,"plan":[{"demand":"Coast","site":"North","quantity":100}],`+
		`"certified":{"robustness":0.375,"consistency":1}},"gain":null,"gain_range":null,"expected":null}],"unused":[],"skipped":[]}`+"\n")
}

func TestPlanJSONInOtherCases(t *testing.T) {
	empty := with(hedged(), noPromise, func(r *placement.Result) { r.Lines, r.Objective, r.Plan.Value = nil, nan, inf })
	has(t, planJSONOf(t, empty), `"value":null,"objective":null,"promised":null`, `"plan":[],"advice":[]`)
	shared := with(hedged(), func(r *placement.Result) { r.Problem.Demands[0].Product = "Tea & cake" })
	has(t, planJSONOf(t, shared), `"plan":[{"product":"Tea & cake","demand":"Coast"`)
	has(t, planJSONOf(t, compared()), `{"policy":"saa","advice":null,"robustness":null,"in_sample":421,"held_out":420}`,
		`{"policy":"hedged","advice":"forecast","robustness":0,"in_sample":386,"held_out":385}`)
}

func TestErrorJSON(t *testing.T) {
	var b strings.Builder
	if err := ErrorJSON(&b, []placement.Note{{Where: "Sites!B2", Message: "Bad."}}); err != nil {
		t.Fatal(err)
	}
	is(t, b.String(), `{"format":1,"errors":[{"where":"Sites!B2","message":"Bad."}]}`+"\n")
}
