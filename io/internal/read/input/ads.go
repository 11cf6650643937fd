package input

import (
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
)

var adRates = names.NewVocabulary("cpm, ecpm, cpc, ecpc, per click")

// adFieldsOf returns the Bid of a list of lanes, with the ad rates that stand in where it is blank.
func (r *reader) adFieldsOf(t *records) bidFields {
	w := bidFields{gain: t.Field("Bid"), cpm: t.Field("CPM"), cpc: t.Field("CPC"), clickRate: t.Field("Click rate")}
	if cost := t.Field("Cost"); cost != nil && w.cpm != nil && !w.cpm.Stated && (r.hasPrice() || !isVague(cost)) {
		w.cpm = nil // beside freight it is the cost per mile
	}
	if w.gain != nil && w.gain.Word != w.gain.Name && adRates.In(w.gain.Heading()) && !w.gain.Stated && !r.inClicks {
		r.log.Warn(t.Sheet.Where(w.gain.Header), headedAsRate, describeColumn(w.gain.Heading()))
	}
	return w
}

const headedAsRate = "%s is read as the price of one unit of demand. If it is that of a thousand, head it CPM; " +
	"if it is that of a click, head it CPC and add a column Click rate"

// readAdBid returns the price of one unit, from that of a thousand or of a click, and the cell that it comes from.
func (r *reader) readAdBid(t *records, w bidFields) (float64, place) {
	hasCPC := !w.cpc.Blank() && (w.cpm.Blank() || !w.cpc.Marker())
	switch {
	case hasCPC && r.inClicks:
		return r.readBid(w.cpc), t.at(w.cpc)
	case w.cpm.Blank() || hasCPC && w.cpm.Marker():
		return r.readPerClick(t, w), t.at(w.cpc)
	}
	const thousand, slack = 1000, 0.1 // a report rounds each of its rates
	bid := scaleBid(r.readBid(w.cpm), 1.0/thousand)
	if r.inClicks {
		r.log.Warn(t.Sheet.Where(w.cpm.Header), "the demand is in clicks, so %s is read as the price of a thousand clicks. "+
			"If it is for impressions, give the CPC instead", describeColumn(w.cpm.Heading()))
	} else if hasCPC && bid > 0 && !w.clickRate.Blank() && !w.clickRate.Marker() {
		if other := r.readPerClick(t, w); math.Abs(other-bid) > slack*bid {
			r.log.Warn(w.cpm.Where(), "the bid is %v, from the CPM, but the CPC and the Click rate make it %v. "+
				"Clear the one that is not paid",
				bid, max(other, 0))
		}
	}
	return bid, t.at(w.cpm)
}

func (r *reader) readPerClick(t *records, w bidFields) float64 {
	price := r.readBid(w.cpc)
	switch {
	case price == closedLane:
	case w.clickRate == nil:
		r.log.Warn(t.Sheet.Where(w.cpc.Header), "%s is the price of a click, but is charged for every unit of demand, which may overstate "+
			"the spend many times. Add a column Click rate, or if the demand is clicks, head its quantity Clicks",
			describeColumn(w.cpc.Heading()))
	case w.clickRate.Blank():
		r.log.Refuse(w.clickRate.Where(), "the Click rate is blank, so the CPC gives no bid. Enter the rate, or 0 to close the lane")
	case w.clickRate.Marker():
		return closedLane
	default:
		rate, _ := w.clickRate.Number()
		return scaleBid(price, rate)
	}
	return price
}

// scaleBid multiplies without the noise of binary fractions, so that equal products are equal bids.
func scaleBid(bid, factor float64) float64 {
	if bid == closedLane || factor == 0 {
		return closedLane
	}
	return margin(bid*factor, 0)
}
