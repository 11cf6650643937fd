package job

import "github.com/hedgeplan/hedgeplan/placement"

// Planner checks, plans and settles with notes that name the sheet or the flag to change.
var Planner = placement.Wording{
	placement.AddForecast:            "Add a Forecast sheet",
	placement.AddForecastRows:        "Add rows to a Forecast sheet",
	placement.AddForecastOrScenarios: "Add a Forecast or a Scenarios sheet",
	placement.AddScenarios:           "Add a Scenarios or an Outlook sheet",
	placement.AddPastWeeks:           "Add past weeks to a Scenarios sheet.",
	placement.AddScenariosToCompare: "Add a Scenarios sheet with the later demand of past weeks (Scenario, Demand, Quantity), " +
		"or an Outlook sheet (Demand, Expected, Spread).",
	placement.AddLanes:       "Add a Bids sheet with the regions that each site serves, or a Scenarios sheet.",
	placement.SeeSites:       "The Sites sheet of the result shows what is.",
	placement.LeftOutByQuick: "The comparison was left out by --quick. Run again without it to get one.",
}
