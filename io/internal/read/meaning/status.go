package meaning

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
)

// A State is what a status says of its row.
type State int

// The states.
const (
	Unknown State = iota
	Counts        // nothing speaks against the row
	Waits         // it is yet to be shipped, in so many words
	Partly        // some of it has been
	Out           // it is no demand, stock, site or lane
)

// A Subject is what the rows of a sheet are.
type Subject int

// The subjects.
const (
	Other    Subject = iota
	Orders           // to be allocated
	Sales            // that were made: history, or the Actuals
	Holdings         // stock at the sites
	Supplies         // stock to place
	Sources          // sites and lanes
)

// SubjectOf gives that of one of our sheets.
func SubjectOf(sheet string) Subject {
	return map[string]Subject{
		"Demand": Orders, "Scenarios": Sales, "Actuals": Sales, "On hand": Holdings, "Stock": Supplies,
		"Sites": Sources, "Bids": Sources, "Costs": Sources,
	}[sheet]
}

var (
	live = newPhrases("active, enabled, eligible, ok, open, normal, live, approved, released, valid, running, serving, delivering, learning, " +
		"learning limited, limited, limited by budget, on, operational, exact, phrase, broad, exact match, phrase match, broad match, " +
		"positive, include, included, targeted, biddable")
	accepted = newPhrases("confirmed, sale, sales order, order, paid, authorized, authorised, partially paid, partially refunded, accepted, " +
		"placed, ordered, captured, booked")
	waiting = newPhrases("open, new, pending, unfulfilled, unshipped, not shipped, not fulfilled, not delivered, undelivered, processing, " +
		"in progress, in process, being processed, not yet processed, not started, started, pending fulfillment, pending fulfilment, " +
		"awaiting fulfillment, awaiting fulfilment, awaiting shipment, ready, ready to ship, to ship, to deliver, backorder, backordered, " +
		"back order, pending availability, nothing delivered, scheduled")
	done = newPhrases("fulfilled, shipped, delivered, dispatched, despatched, complete, completed, closed, done, billed, pending billing, " +
		"fully delivered, fully shipped, fully fulfilled, completely processed, completely delivered, in transit, out for delivery, picked up")
	void = newPhrases("cancelled, canceled, cancel, void, voided, refunded, refund, restocked, returned, return, failed, rejected, declined, " +
		"deleted, trash, draft, checkout draft, quotation, quotation sent, quote, expired, fraud, suspected fraud, unfulfillable, credit memo")
	held = newPhrases("on hold, hold, held, holded, blocked, credit hold, payment review, pending payment, awaiting payment, pending approval")
	off  = newPhrases("paused, inactive, disabled, removed, ended, suspended, stopped, archived, off, deactivated, not eligible, " +
		"campaign paused, ad group paused, ad set paused, campaign off, ad set off, campaign removed, campaign ended, recently completed, " +
		"disapproved, excluded, exclude, exclusion, negative")
	shut = newPhrases("closed, complete, completed, blocked, on hold, deleted, cancelled, canceled, rejected, draft, expired, not delivering")
	free = newPhrases("available, sellable, salable, saleable, unrestricted, unrestricted use, in stock, instock, good, usable, free, new, " +
		"on hand, low stock")
	unfit = newPhrases("damaged, defective, expired, unsellable, unfulfillable, unavailable, not available, quarantine, quarantined, blocked, " +
		"on hold, hold, held, qc hold, qa hold, quality hold, quality control, quality inspection, in quality inspection, inspection, " +
		"restricted, restricted use, reserved, allocated, committed, scrap, scrapped, recalled, lost, missing, rejected, disabled, " +
		"out of stock, customer damaged, warehouse damaged, carrier damaged, distributor damaged, blocked stock")
	coming = newPhrases("in transit, incoming, inbound, on order")
)

var (
	statusWords  = names.NewVocabulary("status, disposition, condition, stock type, stock category, criterion type")
	paymentWords = names.NewVocabulary("financial, payment, billing, invoice, invoicing, credit, approval")
	otherStatus  = names.NewVocabulary("reason, customer, tax, email, marketing, sync, marital, risk, date, at, note")
)

// IsStatus reports a heading that says that its column is one.
func IsStatus(heading string) bool { return statusWords.In(heading) && !otherStatus.In(heading) }

// StateOf says what a word under a heading makes of a row.
func (s Subject) StateOf(heading, value string) State {
	parts := words(value)
	if len(parts) > 1 && parts[0] == "wc" { // WooCommerce's prefix
		parts = parts[1:]
	}
	word := strings.Join(parts, "")
	switch {
	case s == Other:
		return Unknown
	case word == "":
		return s.stateOfCode(value)
	case s == Sources:
		return firstOf(pick(off[word] || shut[word] || isNegative(parts), Out), pick(live[word], Counts))
	case s == Holdings:
		return firstOf(pick(unfit[word] || coming[word], Out), pick(free[word] || live[word], Counts))
	case s == Supplies:
		return firstOf(pick(void[word] || unfit[word], Out),
			pick(free[word] || live[word] || waiting[word] || accepted[word] || coming[word] || word == "shipped", Counts))
	}
	state := s.stateOfOrder(word, parts)
	if paymentWords.In(heading) && state != Unknown && !void[word] && !held[word] { // a payment that is complete ships nothing
		return Counts
	}
	return state
}

func (s Subject) stateOfOrder(word string, parts []string) State {
	partly := !accepted[word] && slices.ContainsFunc(parts, func(p string) bool { return p == "partial" || p == "partially" || p == "part" })
	over := done[word] || len(parts) > 1 && parts[0] == "shipped" && !slices.ContainsFunc(parts, isReturn) // "Shipped - Picked Up"
	switch {
	case void[word] || isNegative(parts) || s == Orders && !partly && (over || held[word] || off[word]):
		return Out
	case s == Orders && partly:
		return Partly
	case s == Orders && waiting[word]:
		return Waits
	}
	return pick(partly || over || held[word] || off[word] || waiting[word] || live[word] || accepted[word], Counts)
}

func isReturn(word string) bool { return strings.HasPrefix(word, "return") || word == "rejected" }

// isNegative matches "Negative exact" and "Campaign negative".
func isNegative(parts []string) bool { return slices.Contains(parts, "negative") }

// stateOfCode reads 0 and 1 as Magento writes them of a source. Of an order they could mean either.
func (s Subject) stateOfCode(value string) State {
	if s != Holdings && s != Sources {
		return Unknown
	}
	return map[string]State{"0": Out, "1": Counts}[value]
}

func pick(is bool, state State) State {
	if is {
		return state
	}
	return Unknown
}

func firstOf(a, b State) State {
	if a != Unknown {
		return a
	}
	return b
}

// A Flag is a heading whose cells say yes or no, or give the day on which it came true.
type Flag struct {
	Yes, No State // what each makes of a row; both are Unknown if the heading is no flag
	Shipped bool  // yes means that the order has gone, or a part of it
}

var (
	flagFiller = newPhrases("is, has, was, flag, indicator, ind, order, line, lineitem, item, site, source, campaign, keyword, lane, " +
		"location, warehouse, stock, at, on, date, time, actual, target")
	switches  = newPhrases("active, enabled, allowed, eligible, include, included, in use, open, valid")
	shippable = newPhrases("requires shipping, shippable, to ship")
	gone      = newPhrases("test, deletion, cancellation, rejection, reason for rejection, rejection reason, cancel reason, " +
		"cancellation reason, inactive, ignore, skip")
)

// FlagOf says what a heading such as Active, Cancelled or Fulfilled at makes of a row.
func (s Subject) FlagOf(heading string) Flag {
	word := core(heading, flagFiller)
	switch {
	case s == Other || word == "":
		return Flag{}
	case switches[word] && (s != Sales || word != "open") || shippable[word] && s != Sources || s == Holdings && (free[word] || word == "in") && word != "new":
		return Flag{Yes: Counts, No: Out}
	case gone[word] || s.StateOf("", word) == Out && word != "quote" && word != "quotation":
		return Flag{Yes: Out, No: Counts, Shipped: s == Orders && done[word]}
	case s == Sales && done[word]:
		return Flag{Yes: Counts, No: Counts}
	}
	return Flag{}
}

var endings = newPhrases("cancelled, canceled, cancellation, voided, deleted, rejection, reason for rejection, rejection reason, " +
	"cancel reason, cancellation reason")

// Ends reports a heading under which any date or reason shows that an order is over: Cancelled at, but not Ship date or Cancel date.
func (s Subject) Ends(heading string) bool {
	word := core(heading, flagFiller)
	past := done[word] && word != "complete" && word != "billed" || slices.Contains(words(heading), "actual") && (word == "ship" || word == "delivery")
	return (s == Orders || s == Sales || s == Supplies) && endings[word] || s == Orders && past
}

var answers = map[string]bool{
	"yes": true, "y": true, "true": true, "x": true, "1": true, "t": true, "on": true, "ja": true, "wahr": true, "vrai": true, "✓": true,
	"no": false, "n": false, "false": false, "0": false, "f": false, "off": false, "nein": false, "falsch": false, "faux": false,
}

// YesOrNo reads a cell of a flag.
func YesOrNo(text string) (yes, ok bool) {
	yes, ok = answers[names.Key(text)]
	return yes, ok
}

var none = newPhrases("not stocked, none, nil, no stock, out of stock, sold out, not carried, zero, n a, na, null, empty")

// IsNone reports a word that an export has in place of a quantity of 0.
func IsNone(text string) bool { return none[plain(text)] && !strings.ContainsAny(text, "0123456789") }
