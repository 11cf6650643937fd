package engine

import (
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// mostRepeated bounds the lanes of all the rules that repeat another's names, each of which is an entry of every linear program:
// about 4 GB in all. Rules with different names need no bound, since a lane can match only eight of them.
const mostRepeated = 60_000_000

// A scope is the names of a rule.
type scope struct{ product, demand, site string }

// refuseRepeats notes rules that are repeated so often that they would take memory by the rules times the lanes.
func refuseRepeats(p *problem.Problem, n *note.List) {
	const needed = 4 // of one scope: a minimum and a maximum, of the units and of the spend
	if len(p.Rules)*len(p.Lanes) <= mostRepeated {
		return
	}
	scopeOf := func(r problem.Rule) scope { return scope{problem.OwnName(p, r.Product), r.Demand, r.Site} }
	count, lanes := map[scope]int{}, map[scope]int{}
	for _, r := range p.Rules {
		if count[scopeOf(r)]++; count[scopeOf(r)] > needed {
			lanes[scopeOf(r)] = 0
		}
	}
	if len(lanes) == 0 {
		return
	}
	countLanes(p, lanes)
	total := 0
	for s, covered := range lanes {
		total += (count[s] - needed) * covered
	}
	if total <= mostRepeated {
		return
	}
	var worst problem.Rule
	most := 0
	for _, r := range p.Rules {
		if size := count[scopeOf(r)] * lanes[scopeOf(r)]; size > most {
			worst, most = r, size
		}
	}
	n.Add(worst.Where, "This is the first of %s rules on the same %s lanes. Rules that repeat like this cover %s lanes in all, and the limit "+
		"is %s. Of those with the same product, demand and site, keep only the highest minimum and the lowest maximum.",
		note.Figure(float64(count[scopeOf(worst)])), note.Figure(float64(lanes[scopeOf(worst)])),
		note.Figure(float64(total)), note.Figure(mostRepeated))
}

// countLanes adds to each scope of the map the lanes that it matches.
func countLanes(p *problem.Problem, lanes map[scope]int) {
	type pattern struct{ product, demand, site bool }
	patterns := map[pattern]bool{}
	for s := range lanes {
		patterns[pattern{s.product != "", s.demand != "", s.site != ""}] = true
	}
	for named := range patterns {
		for _, l := range p.Lanes {
			var s scope
			if named.product {
				s.product = problem.OwnName(p, p.Demands[l.Demand].Product)
			}
			if named.demand {
				s.demand = p.Demands[l.Demand].Name
			}
			if named.site {
				s.site = p.Sites[l.Site].Name
			}
			if _, repeated := lanes[s]; repeated && named == (pattern{s.product != "", s.demand != "", s.site != ""}) {
				lanes[s]++
			}
		}
	}
}
