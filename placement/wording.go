package placement

import "cmp"

// A Phrase is a part of a note that depends on where the planner keeps the input and reads the result.
// Its value is the wording that suits any caller.
type Phrase string

// The phrases. Those with no full stop begin a sentence, and the others are whole.
const (
	AddForecast            Phrase = "Add a forecast"
	AddForecastRows        Phrase = "Add rows to the forecast"
	AddForecastOrScenarios Phrase = "Add a forecast or scenarios"
	AddScenarios           Phrase = "Add scenarios or an outlook"
	AddPastWeeks           Phrase = "Add past weeks as scenarios."
	AddScenariosToCompare  Phrase = "Add the later demand of past weeks as scenarios, or an outlook."
	AddLanes               Phrase = "Add lanes from the regions that each site serves."
	SeeSites               Phrase = "The sites of the result show what is."
	LeftOutByQuick         Phrase = "The comparison was left out of this quick run."
)

// A Wording replaces phrases with the caller's own, which can name a sheet or a flag. The rest stay as they are.
type Wording map[Phrase]string

func (w Wording) notesOn(p *Problem) *notes { return &notes{product: p.Product, wording: w} }

func (n *notes) say(phrase Phrase) string { return cmp.Or(n.wording[phrase], string(phrase)) }
