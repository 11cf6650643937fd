package dated

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
)

const (
	aWeek = 7
	// fewestStretches is how many whole stretches a history must hold. With fewer, each of its weeks is repeated.
	fewestStretches = 8
	// mostFutures is how many of the latest are taken.
	mostFutures = 26
)

func byDay(a, b record.Entry) int { return int(a.Other - b.Other) }

// Last is the day on which the history ends.
func (h *History) Last() date.Day { return date.Day(slices.MaxFunc(h.days, byDay).Other) }

// CutFutures is Cut for flights, which may be longer than the history. A future is a past stretch of the same weekdays,
// or else one past week again and again. No two share a day, so each can be held out.
func (h *History) CutFutures() string {
	later, first := h.Later, date.Day(slices.MinFunc(h.days, byDay).Other)
	if later.Days() == 0 {
		h.addPeriods([]Window{later})
		return "no day left"
	}
	last, step := min(h.Last(), later.From-1), later.step()
	if (last-first+1)/step < fewestStretches {
		step = aWeek
	}
	count := min(max(0, last-first+1)/step, mostFutures)
	if count == 0 {
		h.Log.Warn(h.Sheet, "the history holds no whole week before %v, so there are no scenarios, and nothing is projected. Add more days", later.From)
		return "no periods"
	}
	start, index := last-count*step+1, map[[3]int32]int32{}
	for k := range count {
		h.Keys.Scenarios.Add((start + k*step).String())
	}
	seen := map[date.Day]bool{}
	for _, e := range h.days {
		day := date.Day(e.Other)
		if day < start || day > last {
			continue
		}
		seen[day] = true
		k, total := int32((day-start)/step), e
		total.Other, total.Value = k, 0
		for ahead := ((day-later.From)%step + step) % step; int(ahead) < later.Days(); ahead += step {
			e.Other, total.Value = h.slot(k, ahead), total.Value+e.Value
			h.ByDay = append(h.ByDay, e)
		}
		h.Orders = addUp(h.Orders, index, total)
	}
	h.questionFutures(Window{start, last}, seen)
	found := fmt.Sprintf("%s of %s", notes.Count(int(count), "future"), notes.Count(later.Days(), "day"))
	h.Periods = fmt.Sprintf("%s, from the same weekdays of %v", found, Window{start, last})
	if int(step) < later.Days() {
		h.Periods += ", each one week repeated"
	}
	return found
}

// slot is the Other of an entry of ByDay.
func (h *History) slot(scenario int32, ahead date.Day) int32 {
	return scenario*int32(h.Later.Days()) + int32(ahead)
}

// questionFutures objects to days that are missing from the history, or are still to come.
func (h *History) questionFutures(used Window, seen map[date.Day]bool) {
	var missing []date.Day
	for day := used.From; day <= used.Until; day++ {
		if !seen[day] {
			missing = append(missing, day)
		}
	}
	if missing != nil {
		h.Log.Warn(h.Sheet, "the history has nothing for %s, the first being %v, so nothing comes on those days of the scenarios. "+
			"If that is a gap, fill it, or delete the lines before it", notes.Count(len(missing), "day"), missing[0])
	}
	if k := slices.IndexFunc(h.days, func(e record.Entry) bool { return date.Day(e.Other) >= h.Later.From }); k >= 0 {
		h.Log.Warn(h.Keys.Where(h.days[k].At), "this line is dated %v, which is still to come, so it is not used, nor is any like it. "+
			"If the history is right, move Today on", date.Day(h.days[k].Other))
	}
}
