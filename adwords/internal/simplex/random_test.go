package simplex

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	judge "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

var seeds = flag.Int("seeds", 600, "random programs for each property")

var inf = math.Inf(1)

// randomEntries puts a variable in any number of the given rows.
func randomEntries(r *rand.Rand, rows []int32) (entries []lp.Entry) {
	for _, row := range rows {
		if r.IntN(2) == 0 {
			entries = append(entries, lp.Entry{At: row, Val: []float64{1, 1, 2, -1, 0.5 + r.Float64()}[r.IntN(5)]})
		}
	}
	return entries
}

func addRandomRow(r *rand.Rand, p *lp.Problem) int32 {
	lo, up := -inf, float64(r.IntN(12))
	switch r.IntN(6) {
	case 0:
		lo, up = up/3, inf
	case 1:
		lo = up - float64(r.IntN(8))
	}
	return p.AddRow(lo, up, inf)
}

// randomProblem draws lanes that share rows with their keys, bounds on lanes, columns, and rows with minimums. About a third are infeasible.
func randomProblem(r *rand.Rand) (p *lp.Problem, rows []int32) {
	p = new(lp.Problem)
	p.Reset(0)
	for range 1 + r.IntN(5) {
		rows = append(rows, addRandomRow(r, p))
	}
	for range 1 + r.IntN(4) {
		over := p.AddSet(float64(1 + r.IntN(6)))
		if r.IntN(6) == 0 {
			p.Bound(over, 0, 0)
		}
		for range 1 + r.IntN(4) {
			if v := p.AddLane(float64(r.IntN(7)-1), randomEntries(r, rows)...); r.IntN(4) == 0 {
				p.Bound(v, 0, float64(r.IntN(4)))
			}
		}
	}
	for range r.IntN(3) {
		p.AddColumn(float64(r.IntN(5)-2), lp.Range{Lo: float64(r.IntN(2)), Up: 4, Size: 4}, randomEntries(r, rows)...)
	}
	return p, rows
}

// gonum solves p with gonum's simplex method. Judged is false if that fails for reasons of its own.
func gonum(p *lp.Problem) (optimum float64, feasible, judged bool) {
	n := len(p.Columns)
	var lines [][]float64
	var room []float64
	between := func(line []float64, lo, up float64) {
		for k, bound := range [...]float64{up, lo} {
			if sign := float64(1 - 2*k); !math.IsInf(bound, 0) {
				signed := make([]float64, n)
				for v := range line {
					signed[v] = sign * line[v]
				}
				lines, room = append(lines, signed), append(room, sign*bound)
			}
		}
	}
	sums, isActivity := mat.NewDense(len(p.Rows), n, nil), make([]bool, n)
	for _, row := range p.Rows {
		isActivity[row.Activity] = true
	}
	for v := range int32(n) {
		own := make([]float64, n)
		own[v] = 1
		if isActivity[v] { // they have no cost, and stand for their rows
			between(own, -inf, 0)
			continue
		}
		between(own, p.Ranges[v].Lo, p.Ranges[v].Up)
		for _, e := range p.AppendEntries(nil, v, 1) {
			sums.Set(int(e.At), int(v), e.Val)
		}
	}
	for r, row := range p.Rows {
		between(sums.RawRowView(r), p.Ranges[row.Activity].Lo, p.Ranges[row.Activity].Up)
	}
	for _, set := range p.Sets {
		line := make([]float64, n)
		for v := set.First; v < set.End; v++ {
			line[v] = 1
		}
		between(line, set.Quantity, set.Quantity)
	}
	a, c := mat.NewDense(len(lines), n+len(lines), nil), make([]float64, n+len(lines))
	loosen := rand.New(rand.NewPCG(1, 1)) // gonum's method can cycle on ties
	for k, line := range lines {
		copy(a.RawRowView(k), line)
		a.Set(k, n+k, 1)
		room[k] += 1e-9 * (1 + loosen.Float64())
	}
	for v, column := range p.Columns {
		c[v] = -column.Cost
	}
	least, _, err := judge.Simplex(c, a, room, 1e-12, nil)
	return -least, err == nil, err == nil || errors.Is(err, judge.ErrInfeasible)
}

// A tally counts the programs of a property, so that it cannot pass by judging too few.
type tally struct {
	feasible, infeasible, unjudged int
}

// compare solves p, and holds the answer against gonum's.
func (c *tally) compare(t *testing.T, s *Solver, p *lp.Problem) *lp.Solution {
	t.Helper()
	solution, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want, feasible, judged := gonum(p)
	switch {
	case !judged:
		c.unjudged++
	case feasible != (solution.Status == lp.Optimal):
		t.Fatalf("the status is %v, and gonum finds a solution: %v", solution.Status, feasible)
	case !feasible:
		c.infeasible++
	default:
		c.feasible++
		if got := p.Objective(solution.Values); math.Abs(got-want) > 1e-5 {
			t.Fatalf("the optimum is %v, and gonum's %v", got, want)
		}
	}
	return solution
}

func (c *tally) check(t *testing.T) {
	t.Helper()
	if all := c.feasible + c.infeasible + c.unjudged; c.unjudged > all/20 || c.feasible < all/4 || c.infeasible < all/20 {
		t.Errorf("too few were judged: %+v", *c)
	}
}

func newSolver(p *lp.Problem) *Solver {
	s := new(Solver)
	s.Reset(p)
	return s
}
