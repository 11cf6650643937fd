package combined_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hedgeplan/hedgeplan/placement"
)

var (
	seeds   = flag.String("seeds", "0-300", "one seed, or the first and one past the last")
	size    = flag.Int("size", 1, "how many times as many products; from about 8 on, the methods for large programs take part")
	renames = flag.Uint64("rename-every", 3, "plan each so manyth problem again, under other names")
)

// hang is far longer than any of these small problems takes. It only keeps one that never ends from hiding the rest.
const hang = 2 * time.Minute

func TestFeaturesHoldTogether(t *testing.T) {
	var first, end, refused uint64
	switch n, _ := fmt.Sscanf(*seeds, "%d-%d", &first, &end); n {
	case 0:
		t.Fatalf("-seeds %s is neither a seed nor a range", *seeds)
	case 1:
		end = first + 1
		t.Log(newDraw(first))
	}
	for seed := first; seed < end; seed++ {
		if !run(t, seed) {
			refused++
		}
	}
	t.Logf("%d of %d problems were refused, for rules that cannot be met", refused, end-first)
}

func TestSeedsThatOnceWentWrong(t *testing.T) {
	run(t, 24303) // the proof of a fixed rule loses its digits
	run(t, 44431) // a forecast is a billion times its daily budget
	run(t, 79578) // all that a daily budget buys looks like dust
	run(t, 79591) // rounding is left under a maximum of 0
	defer func(before int) { *size = before }(*size)
	*size = 8
	run(t, 0)  // a load keeps a fixed rule only to its last digits
	run(t, 25) // the floors leave no interior
}

// run checks one problem, and reports whether it was planned.
func run(t *testing.T, seed uint64) (planned bool) {
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	var f faults
	defer func() {
		for _, fault := range f {
			t.Errorf("seed %d: %s", seed, fault)
		}
	}()
	d := newDraw(seed)
	problems := []*placement.Problem{d.Problem}
	out, err := placement.Plan(ctx, problems, d.settings, nil)
	if err != nil {
		f = d.checkRefusal(err)
		return false
	}
	r := out.Results[0]
	f = d.checkPlan(r, out.Warnings)

	plan, _ := rowsOf(r.Lines)
	settled, _, err := placement.Settle(ctx, problems, [][]placement.Committed{plan}, r.Settings)
	if f.unless(err == nil, "settling: %v", err); err == nil {
		f.include("settling", d.checkSettlement(r, settled[0]))
	}
	if seed%*renames == 0 {
		again, err := placement.Plan(ctx, []*placement.Problem{d.renamed()}, d.settings, nil)
		if f.unless(err == nil, "renamed: %v", err); err == nil {
			f = append(f, changedTotals(r, again.Results[0])...)
		}
	}
	return true
}

// checkRefusal allows one only for rules that the witness does not keep, and it must name them.
func (d *draw) checkRefusal(err error) (f faults) {
	refusal, is := errors.AsType[*placement.InputError](err)
	if f.unless(is && !d.feasible, "no plan: %v", err); f != nil {
		return f
	}
	for _, note := range refusal.Notes {
		f.unless(strings.HasPrefix(note.Where, "rule"), "the refusal names no rule: %v", note)
	}
	return f
}
