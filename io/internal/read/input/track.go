package input

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
)

// readPast reads the sheets that next writes. One that lacks our columns is about something else, and is left alone.
// They shape no plan, so nothing on them is refused.
func readPast(ctx context.Context, w *workbook, copier *transcriber) {
	for _, spec := range track.Sheets() {
		k := slices.IndexFunc(w.others, func(s *sheet) bool {
			return names.Word(s.Name) == names.Word(spec.Name) && table.HasList(s.Sheet, spec, nil)
		})
		if k < 0 {
			continue
		}
		s := w.others[k]
		w.failure = loadAll(ctx, w.source, []*sheet{s})
		if w.failure != nil {
			return
		}
		t := table.Find(s.Sheet, spec, table.Known{}, new(notes.Log))
		if t == nil {
			continue
		}
		w.others, w.accounted[s.index] = slices.Delete(w.others, k, k+1), true
		w.book.Tables[s.index] = summaryOf(t)
		copier.add(ctx, t, s.index)
		if spec.Name == track.RecordSheet {
			readTrackRecord(ctx, w, t)
		} else {
			readBooked(ctx, w, t)
		}
	}
}

func readTrackRecord(ctx context.Context, w *workbook, t *table.Table) {
	name, advice, gain := t.Field(track.PeriodName), t.Field(track.Advice), t.Field(track.Gain)
	for range t.Records(ctx) {
		p := track.Period{
			Name: strings.Clone(name.Text()), Earned: figureIn(t.Field(track.Earned)), Advised: figureIn(t.Field(track.Advised)),
			Gain: figureIn(gain), Usual: figureIn(t.Field(track.UsualEarned)), OverUsual: figureIn(t.Field(track.OverUsual)),
			Promised: figureIn(t.Field(track.Promised)),
		}
		if !advice.Blank() {
			p.Advice = strings.ToLower(strings.Clone(advice.Text()))
		}
		best := p.Earned
		if lost := figureIn(t.Field(track.LostLater)); !math.IsNaN(best + lost) {
			best = track.Add(best, lost)
		}
		if !math.IsNaN(best + p.Advised) { // so that a correction of either counts
			p.Gain = track.Add(best, -p.Advised)
		}
		if !math.IsNaN(best + p.Usual) {
			p.OverUsual = track.Add(best, -p.Usual)
		}
		if math.IsNaN(p.Gain) {
			w.log.Warn(gain.Where(), "the period %s is left out of the track record, since its Gain is not a number. "+
				"Enter it, or delete the row", name.Quoted())
			continue
		}
		w.book.Track = append(w.book.Track, p)
	}
}

// figureIn is NaN unless the current cell has a number.
func figureIn(f *table.Field) float64 {
	if v, ok := f.Amount().(float64); ok && math.Abs(v) < table.Huge {
		return v
	}
	return math.NaN()
}

func readBooked(ctx context.Context, w *workbook, t *table.Table) {
	fingerprint := t.Field(track.Fingerprint)
	w.book.Booked = map[string]string{}
	for range t.Records(ctx) {
		w.book.Booked[strings.Clone(fingerprint.Text())] = fingerprint.Where()
	}
}
