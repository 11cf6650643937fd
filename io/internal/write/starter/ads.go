package starter

import (
	"math"
	"math/rand/v2"
)

// The template's day is fixed, since nothing reads the clock.
const (
	adsToday       = "2025-03-13"
	adsTodaySerial = 45729.0 // as Excel counts it
	adsHistory     = 56      // days
)

// A campaign has a flight, in days from today, and its CPM for each segment that it targets.
type campaign struct {
	name                  string
	first, last           float64
	budget, spent, daily  float64
	commitment, delivered float64
	cpm                   map[string]float64
}

func (c campaign) row() []any {
	row := []any{c.name, adsTodaySerial + c.first, adsTodaySerial + c.last, c.budget, c.spent, nil, nil, nil}
	if c.daily > 0 {
		row[5] = c.daily
	}
	if c.commitment > 0 {
		row[6], row[7] = c.commitment, c.delivered
	}
	return row
}

// A segment has its usual reach on a working day, and how many times that comes at the weekend.
type segment struct {
	name           string
	reach, weekend float64
}

func segments() []segment {
	return []segment{
		{"Frequent buyers", 9000, 1}, {"Big baskets", 5000, 1.1}, {"Trial ending", 1000, 2.5}, {"Cart abandoners", 11000, 0.9},
		{"Browsers", 14000, 1.2}, {"New installs", 6000, 1}, {"Lapsed customers", 4000, 0.8}, {"Bargain hunters", 2000, 3},
	}
}

func campaigns() []campaign {
	type bids = map[string]float64
	return []campaign{
		{"Spring sale", -5, 8, 9800, 3500, 0, 0, 0, bids{"Cart abandoners": 70, "Browsers": 42, "Lapsed customers": 44, "Bargain hunters": 75}},
		{"Premium upgrade", -10, 3, 7000, 4900, 0, 0, 0, bids{"Frequent buyers": 80, "Big baskets": 90, "Trial ending": 110}},
		{"Free delivery", -3, 10, 9800, 2000, 850, 0, 0, bids{"Cart abandoners": 66, "Browsers": 40, "New installs": 49}},
		{"Loyalty points", -7, 13, 12600, 4100, 750, 0, 0, bids{"Frequent buyers": 74, "Big baskets": 82, "Lapsed customers": 45}},
		{"Refer a friend", -4, 5, 2400, 900, 0, 60000, 22500, bids{"Frequent buyers": 40, "Browsers": 40, "New installs": 40}},
		{"Flash deal", -2, 0, 1500, 1050, 0, 0, 0, bids{"Cart abandoners": 62, "Bargain hunters": 60}},
		{"Weekend brunch", 2, 3, 1400, 0, 0, 0, 0, bids{"Browsers": 55, "Big baskets": 85, "Bargain hunters": 58}},
		{"App relaunch", 5, 13, 2700, 0, 0, 60000, 0, bids{"New installs": 45, "Lapsed customers": 45, "Browsers": 45}},
	}
}

// reachRows gives the pushes of each past day, and of today.
func reachRows() (history, today [][]any) {
	const noise, week = 0.2, 7
	rng := rand.New(rand.NewPCG(3, 0))
	for day := adsTodaySerial - adsHistory; day <= adsTodaySerial; day++ {
		for _, s := range segments() {
			reach := s.reach * (1 + noise*(rng.Float64()-0.5))
			if math.Mod(day, week) < 2 { // Excel's day 0 is a Saturday
				reach *= s.weekend
			}
			if reach = 10 * math.Round(reach/10); day == adsTodaySerial {
				today = append(today, []any{s.name, reach})
			} else {
				history = append(history, []any{day, s.name, reach})
			}
		}
	}
	return history, today
}

func adsTemplate() workbook {
	var flights, bids [][]any
	for _, c := range campaigns() {
		flights = append(flights, c.row())
		for _, s := range segments() {
			if cpm, targets := c.cpm[s.name]; targets {
				bids = append(bids, []any{s.name, c.name, cpm})
			}
		}
	}
	history, today := reachRows()
	return workbook{
		title: "Campaign pacing", site: "campaign", demand: "audience segment", currency: "$",
		purpose: "Decides which campaign gets the pushes you can send today, and keeps each on course to the end of its flight.",
		example: "Eight campaigns overlap: one ends today, two have not started, and two are owed a number of pushes. " +
			"Even pacing lets higher bids crowd out Flash deal on its last day. The plan serves it, since the others can catch up.",
		tips: [][2]string{{"Today", "Set it on Settings to the day that you plan. From then on, hedgeplan next moves it for you, " +
			"and adds each day to Past weeks."}},
		settings: map[string]string{"Whole units": "yes", "Robustness": "", "Today": adsToday},
		tables: []table{
			{"Sites", "Campaigns", "Each campaign's first and last day, its Budget for the whole flight, what it has Spent, and any limit for a day. " +
				"If it is owed a number of pushes, enter that as its Commitment, and those sent so far as Delivered.",
				columns("Site=Campaign", "Start", "End", "Budget", "Spent", "Daily budget", "Commitment", "Delivered"), flights},
			{"Demand", "Pushes", "The pushes you can send today, by audience segment.", columns("Demand=Segment", "Quantity=Pushes"), today},
			{"Bids", "Bids", "What a campaign pays for a thousand pushes to a segment. Leave out the segments it does not target.",
				columns("Demand=Segment", "Site=Campaign", "CPM"), bids},
			{"Scenarios", "Past weeks", "The pushes that could be sent on each past day. Each week of them stands for one way that the flights could go.",
				columns("Date", "Demand=Segment", "Quantity=Pushes"), history},
			{"Delivery", "Delivery", "Optional, at the end of the day: the platform's report of what each campaign really sent and spent. " +
				"It is booked in place of the plan.", columns("Site=Campaign", "Quantity=Pushes", "Spend"), nil},
			{"Actuals", "Actuals", "Only if you will not plan again before the flights end: the pushes of all the later days.",
				columns("Demand=Segment", "Quantity=Pushes", "Site=Campaign"), nil},
		},
	}
}
