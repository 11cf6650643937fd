package problem

import "slices"

// A SiteRobustness is one site's own R, which Hedged takes there in place of Settings.Robustness.
type SiteRobustness struct {
	Site       int
	Robustness float64 // from 0, which follows the advice level there, to adwords.MaxRobustness
	Where      string
}

// RobustnessAt gives each site its own R, or else the setting.
func RobustnessAt(p *Problem, setting float64) []float64 {
	all := slices.Repeat([]float64{setting}, len(p.Sites))
	for _, own := range p.Robustness {
		all[own.Site] = own.Robustness
	}
	return all
}

// hedgesBySite reports whether some site has its own R, and Hedged could use it.
func hedgesBySite(p *Problem) bool {
	return len(p.Robustness) > 0 && p.Inbound == nil && (p.Forecast != nil || HasFlights(p) || ScenarioCount(p) > 0)
}
