package model

import (
	"math"
	"slices"
)

// NoLimits returns sizes for so many sites and cells, all +Inf.
func NoLimits(sites, cells int) Amounts { return slices.Repeat(Amounts{math.Inf(1)}, 2*sites+cells) }

// LimitIndex is the place in Amounts of the budget or the capacity of a site, or of the units on hand in a cell.
func LimitIndex(sites int, kind Kind, owner int32) int32 { return int32(kind)*int32(sites) + owner }

// Limit is LimitIndex for this model.
func (m *Model) Limit(kind Kind, owner int32) int32 { return LimitIndex(len(m.Sites), kind, owner) }

// Owner is the inverse of Limit.
func (m *Model) Owner(limit int32) (kind Kind, owner int32) {
	kind = min(Kind(limit/int32(len(m.Sites))), OnHand)
	return kind, limit - m.Limit(kind, 0)
}

// LimitsOf lists the limits of a cell, by kind.
func (m *Model) LimitsOf(cell int32) [Kinds]int32 {
	site := m.Cells[cell].Site
	return [Kinds]int32{m.Limit(Budget, site), m.Limit(Capacity, site), m.Limit(OnHand, cell)}
}

// Takes is what a unit at a bid takes of each limit of a cell, by kind.
func (m *Model) Takes(cell int32, bid float64) [Kinds]float64 {
	return [Kinds]float64{bid, m.Cells[cell].Volume, 1}
}

// BidRange is the least and the most that one unit of a limit earns.
func (m *Model) BidRange(limit int32) (low, top float64) {
	switch kind, owner := m.Owner(limit); kind {
	case Budget:
		return 1, 1
	case Capacity:
		return m.Sites[owner].Low, m.Sites[owner].Top
	default:
		return m.Cells[owner].Low, m.Cells[owner].Top
	}
}

// Open reports whether a cell has a lane, and room in each of its limits.
func (m *Model) Open(cell int32, room Amounts) bool {
	limits := m.LimitsOf(cell)
	return m.Cells[cell].Top > 0 && room[limits[Budget]] > 0 && room[limits[Capacity]] > 0 && room[limits[OnHand]] > 0
}

// Fits is the most units at a bid that fit in a cell.
func (m *Model) Fits(cell int32, bid float64, room Amounts) float64 {
	limits := m.LimitsOf(cell)
	return min(room[limits[Budget]]/bid, room[limits[Capacity]]/m.Cells[cell].Volume, room[limits[OnHand]])
}

// Most is the most that a lane could carry in a stage.
func (m *Model) Most(l Lane, s *Stage) float64 {
	return min(s.Demand[l.Demand], m.Fits(l.Cell, l.Bid, s.Room))
}

// Binding returns room without each capacity and budget that the other implies, or that the units on hand could not use up.
func (m *Model) Binding(room Amounts) Amounts {
	room = slices.Clone(room)
	for j, s := range m.Sites {
		budget, capacity := &room[m.Limit(Budget, int32(j))], &room[m.Limit(Capacity, int32(j))]
		if len(s.Cells) > 0 && *budget > 0 && *capacity > 0 {
			var space, money float64
			for _, c := range s.Cells {
				held := room[m.Limit(OnHand, c)]
				space, money = space+held*m.Cells[c].Volume, money+held*m.Cells[c].Top
			}
			if space <= *capacity {
				*capacity = math.Inf(1)
			}
			if money <= *budget {
				*budget = math.Inf(1)
			}
		}
		if *capacity*s.Low >= *budget {
			*capacity = math.Inf(1)
		} else if *capacity*s.Top <= *budget {
			*budget = math.Inf(1)
		}
	}
	return room
}

// Load is what x takes of each limit that there could be.
func (m *Model) Load(x []float64) Amounts {
	load := make(Amounts, len(m.First.Room))
	for e, units := range x {
		if units != 0 {
			m.AddLoad(load, m.Lanes[e], units)
		}
	}
	return load
}

// AddLoad adds to load what so many units on a lane take.
func (m *Model) AddLoad(load Amounts, l Lane, units float64) {
	limits := m.LimitsOf(l.Cell)
	load[limits[Budget]] += units * l.Bid
	load[limits[Capacity]] += units * m.Cells[l.Cell].Volume
	load[limits[OnHand]] += units
}

// Left is the room that a load leaves.
func (room Amounts) Left(load Amounts) Amounts {
	left := make(Amounts, len(room))
	for r := range room {
		left[r] = Remainder(room[r], load[r])
	}
	return left
}

// Remainder is what is left of a limit, without what is only rounding.
func Remainder(limit, used float64) float64 { return remainder(limit, used, RemainderTolerance) }

func remainder(limit, used, tolerance float64) float64 {
	if used >= limit*(1-tolerance) {
		return 0
	}
	return limit - used
}
