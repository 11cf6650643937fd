package templates

// Settings returns the rows that the Settings sheet may have.
func Settings() []Setting {
	return []Setting{
		{names("Robustness", "R", ""), "0.6", nil,
			"The share of the best result in hindsight to guarantee: 0 to 0.75 (to 1 for tailored), a percentage such as 60%, or auto."},
		{names("Policy", "", ""), "", list("hedged, forecast, saa, greedy, robust, coin-flip, tailored, usual"), "Which plan to recommend. " +
			"Blank is hedged, or tailored with flights, or with stock on hand or in shared space."},
		{names("Penalty", "", ""), "closest", list("closest, paper"), "closest stays as near the advice as it can; " +
			"paper is the published choice."},
		{names("Advice", "", ""), "", list("forecast, saa, repeat"), "What the hedged plan leans on. " +
			"Blank is the forecast if there is one, else even pacing with flights, else saa."},
		{names("Whole units", "", ""), "no", list("no, yes"), "Round the plan to whole units."},
		{names("Serve all", "", ""), "no", list("no, yes"), "Never turn demand away to keep room for better demand later."},
		{names("Seed", "Random seed", ""), "1", nil, "A whole number that fixes the rounding and the simulated scenarios."},
		{names("Price", "Unit price, Selling price", ""), "", nil, "What one unit sells for, where Demand and Products give no Price. " +
			"Used with costs, or if there are no bids."},
		{names("Consistency", "", ""), "", nil, "For tailored: the share of the forecast's result to guarantee, from 0 to 1. " +
			"Blank follows from the Robustness."},
		{names("Sales floor", "", ""), "0", nil,
			"For tailored stock: the share of the best sales in hindsight to guarantee, from 0 to 1."},
		{names("Later from", "", ""), "", nil, "If Scenarios is dated order lines: the first day that later demand covers."},
		{names("Later until", "Later to", ""), "", nil, "The last day that later demand covers."},
		{names("Today", "", ""), "", nil, "The day of the plan, for flights and for stock that expires. Blank is the day before Later from."},
		{names("Time zone", "", ""), "", nil, "Yours, such as America/Chicago or UTC-06:00. Time stamps that carry a zone are converted to it."},
		{names("Pace", "", ""), "", nil, "The most that a campaign spends in a day, over an even share of what it has left. " +
			"Blank is 125% with flights; none lifts it."},
		{names("Least pace", "", ""), "0", nil, "The least, likewise, up to 100%. It is kept as far as the reach allows."},
		{names("Backlog", "", ""), "", list("no, yes"), "Whether next carries unserved demand over. Blank is no with flights or pacing columns, else yes."},
	}
}
