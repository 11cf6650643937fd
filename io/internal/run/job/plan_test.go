package job

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
)

// A faultyContext fails the nth step of package placement, which asks before each whether to go on.
type faultyContext struct {
	context.Context
	asked atomic.Int64
	nth   int64
}

func (c *faultyContext) Err() error {
	_, caller, _, _ := runtime.Caller(1)
	if strings.Contains(caller, "/placement/internal/") && c.asked.Add(1) == c.nth {
		return adwords.ErrUnverified
	}
	return nil
}

func TestAResultIsSoundWithoutAFailedPart(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that the steps come in one order
	for _, folder := range []string{"../../../cli/testdata/small", "../../../../samples/products"} {
		book, err := input.Read(t.Context(), folder)
		if err != nil {
			t.Fatal(err)
		}
		for warning, robustness := range map[string]string{
			"at each R was left out": "0.6", "SAA was left out": "0.6", "chose without trying": "auto",
		} {
			checkSound(t, failUntil(t, book, Flags{Values: map[string]string{"Robustness": robustness}}, warning), warning)
		}
	}
}

// failUntil fails the last step, and then ever later ones from the start. It returns the first plan that has the warning.
func failUntil(t *testing.T, book *input.Book, flags Flags, warning string) *Plan {
	t.Helper()
	clean := &faultyContext{Context: t.Context()}
	if _, err := Solve(clean, book, flags, nil); err != nil {
		t.Fatal(err)
	}
	steps := []int64{clean.asked.Load()}
	for nth := int64(1); nth < steps[0]; nth += 1 + nth/8 {
		steps = append(steps, nth)
	}
	for _, nth := range steps {
		plan, err := Solve(&faultyContext{Context: t.Context(), nth: nth}, book, flags, nil)
		switch {
		case errors.Is(err, adwords.ErrUnverified): // the step was one of the plan itself
		case err != nil:
			t.Fatal(err)
		case strings.Contains(fmt.Sprint(plan.Run.Warnings), warning):
			return plan
		}
	}
	t.Fatalf("%s: no failure gave the warning %q", book.Name, warning)
	return nil
}

func checkSound(t *testing.T, plan *Plan, warning string) {
	t.Helper()
	var file, doc bytes.Buffer
	err := errors.Join(report.WritePlan(t.Context(), &file, plan.Run, plan.Outcome), report.PlanJSON(&doc, plan.Run, plan.Outcome))
	if err != nil || !json.Valid(doc.Bytes()) || !strings.Contains(doc.String(), warning) {
		t.Fatalf("%s: got %v and %s", warning, err, &doc)
	}
	w := workbooktest.Open(t, file.Bytes())
	if !strings.Contains(w.Text("Warnings"), warning) || strings.Count(w.Text("Plan"), "\n") < 2 {
		t.Errorf("%s: the workbook lacks the warning or the plan", warning)
	}
	for _, sheet := range w.GetSheetList() {
		for _, wrong := range []string{"NaN", "%!", "--quick"} {
			if strings.Contains(w.Text(sheet), wrong) {
				t.Errorf("%s: %s has %q", warning, sheet, wrong)
			}
		}
	}
}
