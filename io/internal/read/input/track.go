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
func (r *reader) readPast(ctx context.Context) {
	for _, spec := range track.Sheets() {
		k := slices.IndexFunc(r.strays, func(s *sheet) bool {
			return names.Word(s.Name) == names.Word(spec.Name) && table.HasList(s.Sheet, spec, nil)
		})
		if k < 0 {
			continue
		}
		s := r.strays[k]
		r.failure = loadAll(ctx, r.source, []*sheet{s})
		if r.failure != nil {
			return
		}
		t := table.Find(s.Sheet, spec, table.Known{}, new(notes.Log))
		if t == nil {
			continue
		}
		r.strays, r.accounted[s.index] = slices.Delete(r.strays, k, k+1), true
		r.book.Tables[s.index] = Table{Sheet: s.Name, Role: spec.Name, Layout: t.Layout, Range: t.Range().String(), Rows: t.Rows()}
		r.transcribe(&records{Table: t, index: uint16(s.index)})
		if spec.Name == track.RecordSheet {
			r.readTrackRecord(ctx, t)
		} else {
			r.readBooked(ctx, t)
		}
	}
}

func (r *reader) readTrackRecord(ctx context.Context, t *table.Table) {
	name, advice, gain := t.Field(track.PeriodName), t.Field(track.Advice), t.Field(track.Gain)
	for range t.Records(ctx) {
		p := track.Period{
			Name: strings.Clone(name.Text()), Earned: figureIn(t.Field(track.Earned)), Advised: figureIn(t.Field(track.Advised)),
			Gain: figureIn(gain),
		}
		if !advice.Blank() {
			p.Advice = strings.ToLower(strings.Clone(advice.Text()))
		}
		if !math.IsNaN(p.Earned + p.Advised) { // so that a correction of either counts
			p.Gain = track.Add(p.Earned, -p.Advised)
			if lost := figureIn(t.Field(track.LostLater)); !math.IsNaN(lost) {
				p.Gain = track.Add(p.Gain, lost)
			}
		}
		if math.IsNaN(p.Gain) {
			r.log.Warn(gain.Where(), "the period %s is left out of the track record, since its Gain is not a number. "+
				"Enter it, or delete the row", name.Quoted())
			continue
		}
		r.book.Track = append(r.book.Track, p)
	}
}

// figureIn is NaN unless the current cell has a number.
func figureIn(f *table.Field) float64 {
	if v, ok := f.Amount().(float64); ok && math.Abs(v) < table.Huge {
		return v
	}
	return math.NaN()
}

func (r *reader) readBooked(ctx context.Context, t *table.Table) {
	fingerprint := t.Field(track.Fingerprint)
	r.book.Booked = map[string]string{}
	for range t.Records(ctx) {
		r.book.Booked[strings.Clone(fingerprint.Text())] = fingerprint.Where()
	}
}
