package adwords

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/integer"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A unitSearch is the first stages in whole units, as a problem of package integer. Each demand is a set.
type unitSearch struct {
	integer.Problem
	m        *model.Model
	lanes    []int32 // the variable of each
	leftOver []int32 // and of each demand
}

func newUnitSearch(m *model.Model, rules []model.Bounds, target Allocation) *unitSearch {
	s, top := &unitSearch{m: m, lanes: make([]int32, len(m.Lanes))}, 0.0
	for _, cell := range m.Cells {
		top = max(top, cell.Top)
	}
	for _, room := range m.First.Room {
		s.AddRow(math.Inf(-1), room*(1+model.RemainderTolerance))
	}
	for i, served := range m.Served(target) {
		first := s.AddSet(1 + len(m.LanesOf(i)))
		s.leftOver = append(s.leftOver, first)
		s.Aim(first, s.quantity(i)-served, 0)
		for k, e := range m.LanesOf(i) {
			l, v := m.Lanes[e], first+1+int32(k)
			s.lanes[e] = v
			s.Aim(v, target[e], (1+l.Bid/top)/2)
			for kind, limit := range m.LimitsOf(l.Cell) {
				if model.Limited(m.First.Room[limit]) {
					s.Put(v, limit, m.Takes(l.Cell, l.Bid)[kind])
				}
			}
		}
	}
	for k, bounds := range rules {
		row := s.AddRow(bounds.Min*(1-model.RemainderTolerance), bounds.Max*(1+model.RemainderTolerance))
		for _, e := range m.Rules[k].Lanes {
			s.Put(s.lanes[e], row, m.Rules[k].Takes(m.Lanes[e]))
		}
	}
	return s
}

func (s *unitSearch) quantity(demand int) float64 {
	return math.Floor(s.m.First.Demand[demand] * (1 + model.RemainderTolerance))
}

// addRow adds one over all the lanes, with a minimum.
func (s *unitSearch) addRow(least float64, takes func(model.Lane) float64) {
	row := s.AddRow(least, math.Inf(1))
	for e, l := range s.m.Lanes {
		s.Put(s.lanes[e], row, takes(l))
	}
}

func (s *unitSearch) load(x Allocation) {
	for i, served := range s.m.Served(x) {
		s.Values[s.leftOver[i]] = max(0, s.quantity(i)-served)
	}
	for e, v := range s.lanes {
		s.Values[v] = x[e]
	}
}

func (s *unitSearch) allocation() Allocation {
	x := make(Allocation, len(s.lanes))
	for e, v := range s.lanes {
		x[e] = s.Values[v]
	}
	return x
}
