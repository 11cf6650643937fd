package ship

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A strain is what the usual way does to the limits, now and in the scenarios.
type strain struct {
	*shipModel
	seen     model.Observed
	room     network.Room // that it leaves now
	uses     []adwords.Use
	home     network.Load // of the mean later demand, each on its best lane
	planRoom network.Room
}

// Explain gives each departure the first cause that holds, from what the usual way would lead to.
func (m habit) Explain(list []result.Departure, plan, usual adwords.Allocation, seen model.Observed) {
	if len(list) == 0 {
		return
	}
	s := strain{shipModel: m.shipModel, seen: seen, room: m.RoomAfter(usual), uses: m.in.Use(usual), planRoom: m.RoomAfter(plan)}
	s.home = m.Taken(s.onBestLanes())
	for k := range list {
		s.explain(&list[k])
	}
}

// onBestLanes sends the mean of each later demand on its best lane that has the product at all.
func (s strain) onBestLanes() adwords.Allocation {
	y, best := make(adwords.Allocation, len(s.Lanes)), map[int32]int{}
	if len(s.seen.Demands) == 0 {
		return y
	}
	for e, l := range s.Lanes {
		isOpen := s.StockOn(e, s.Limits()) > 0 && s.Sites[l.Site].Capacity > 0 && s.Sites[l.Site].Budget > 0
		if at, known := best[l.Demand]; isOpen && (!known || l.Bid > s.Lanes[at].Bid) {
			best[l.Demand] = e
		}
	}
	for i, e := range best {
		y[e] = s.seen.Mean(func(k int) float64 { return s.seen.Demands[k][i] })
	}
	return y
}

func (s strain) explain(d *result.Departure) {
	d.Lasts, d.Usual = math.NaN(), [2]float64{s.share(d.Demand, d.From), s.share(d.Demand, d.To)}
	if d.From < 0 {
		d.Cause = result.ServesMore
		return
	}
	e, _ := s.findLane(d.Demand, d.From)
	at := s.SiteAt[d.From]
	room, left := s.room.Sites[at], s.planRoom.Sites[at]
	fills := s.chance(room.Capacity == 0 || room.Budget == 0, func(later model.Sales) bool {
		return num.Left(room.Capacity, later.SpaceAt(d.From)) == 0 || num.Left(room.Budget, later.Uses[d.From].Spend) == 0
	})
	stock, runsOut := s.StockOn(e, s.room), 0.0
	if s.Held != nil {
		runsOut = s.chance(stock == 0, func(later model.Sales) bool { return num.Left(stock, later.Sent[s.HoldingOf[e]]) == 0 })
	}
	owed := slices.ContainsFunc(s.Problem.Pacing, func(p problem.Pace) bool { return p.Site == d.To && p.Commitment > p.Delivered })
	switch {
	case d.Gain > 0:
		d.Cause = result.EarnsMore
	case left.Capacity == 0 || left.Budget == 0 || s.StockOn(e, s.planRoom) == 0:
		d.Cause = result.MakesRoom
	case runsOut > 0 && runsOut >= fills:
		d.Cause, d.Chance, d.Lasts = result.RunsOut, runsOut, lasts(stock, s.home.Sent[s.HoldingOf[e]])
	case fills > 0:
		d.Cause, d.Chance, d.Lasts = result.FillsUp, fills, lasts(room.Capacity, s.home.Space[at])
		if byMoney := lasts(room.Budget, s.home.Spend[at]); byMoney < d.Lasts || math.IsNaN(d.Lasts) {
			d.Lasts = byMoney
		}
	case owed:
		d.Cause = result.IsOwed
	}
}

// chance is the share of the scenarios in which something happens: 1 if it has already, and 0 if there are none.
func (s strain) chance(already bool, happens func(later model.Sales) bool) (share float64) {
	if already {
		return 1
	}
	for k, weight := range s.seen.Weights {
		if happens(s.seen.Own[k]) {
			share += weight
		}
	}
	return min(1, share)
}

func lasts(room, wanted float64) float64 {
	if room == 0 {
		return 0
	}
	if room >= wanted {
		return math.NaN()
	}
	return room / wanted
}

// share is what the usual way uses now of the tightest limit on a demand's lane to a site.
func (s strain) share(demand, site int) float64 {
	if site < 0 {
		return math.NaN()
	}
	e, _ := s.findLane(demand, site)
	share := s.uses[s.SiteAt[site]].Fill
	if held := s.StockOn(e, s.Limits()); s.Held != nil && held > 0 {
		share = max(share, 1-s.StockOn(e, s.room)/held)
	}
	return share
}
