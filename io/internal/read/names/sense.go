package names

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var camel = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// Parts returns the words of a heading, in lower case and the singular. "QtyOrdered (cases)" has three.
func Parts(heading string) []string {
	spaced := camel.ReplaceAllString(norm.NFKC.String(heading), "$1 $2")
	parts := strings.FieldsFunc(strings.ToLower(spaced), func(r rune) bool { return !unicode.IsLetter(r) })
	for i, p := range parts {
		parts[i] = Singular(p)
	}
	return parts
}

// A Vocabulary is the words and phrases that suggest what a heading is about, when it is none of our names.
type Vocabulary []string

// NewVocabulary takes phrases with commas between them.
func NewVocabulary(phrases string) Vocabulary {
	var v Vocabulary
	for phrase := range strings.SplitSeq(phrases, ",") {
		v = append(v, spaced(phrase))
	}
	return v
}

func spaced(text string) string { return " " + strings.Join(Parts(text), " ") + " " }

// In reports whether a heading has one of the phrases.
func (v Vocabulary) In(heading string) bool {
	text := spaced(heading)
	return slices.ContainsFunc(v, func(phrase string) bool { return strings.Contains(text, phrase) })
}

// Ends reports whether a heading ends with one of the phrases, but for what it has in brackets.
func (v Vocabulary) Ends(heading string) bool {
	bare, _ := Bare(heading)
	return v.ends(bare)
}

func (v Vocabulary) ends(heading string) bool {
	text := spaced(heading)
	return slices.ContainsFunc(v, func(phrase string) bool { return strings.HasSuffix(text, phrase) })
}

// A Sense is what the words of a heading suggest that its numbers are.
type Sense int

// The senses.
const (
	Opaque   Sense = iota // no telling
	Gain                  // what a unit earns: more is better
	Worth                 // a value, which may be that of a unit or of a whole order
	Charge                // what a unit costs: less is better
	Revenue               // what a unit sells for
	Limit                 // a bound, or what counts against one
	Quantity              // units
	Aside                 // a time, a date, a code or the like: no money and no units
)

var (
	perUnit = NewVocabulary("per, unit, avg, average, each")
	totals  = NewVocabulary("total, sum, extended, annual, ytd")
	rates   = NewVocabulary("ctr, cvr, click rate, click through, conversion rate, conv rate")
	ratios  = NewVocabulary("pct, percent, percentage, cpm, ecpm, rpm, mille, roas, fill rate, per kg, " +
		"distance, mile, mileage, km, kilometre, kilometer")
	gains  = NewVocabulary("bid, cpc, ecpc, margin, profit, profitability, contribution, payout, earning, gain")
	limits = NewVocabulary("cap, capacity, limit, max, maximum, min, minimum, budget, spent, spend, pack, moq, multiple, commitment, " +
		"committed, guaranteed, delivered, quota, ceiling, floor, reserved, on hand, stock, inventory, remaining, available, " +
		"throughput, constraint, restriction, rule, at most, at least, case size, lot size")
	charges = NewVocabulary("cost, freight, shipping, transport, transportation, carriage, haulage, postage, tariff, fee, charge, " +
		"surcharge, expense, handling")
	revenues   = NewVocabulary("revenue, price")
	worths     = NewVocabulary("value, worth")
	quantities = NewVocabulary("qty, quantity, volume, forecast, plan, planned, allocation, allocated, share, split, shipment, flow, " +
		"impression, click, push, ordered, case, pallet, piece, pc")
	asides = NewVocabulary("day, hour, time, date, id, code, no, number, ref, zip, postcode, row, index")

	perClick = NewVocabulary("per click, cost click")
	packs    = NewVocabulary("unit per case, unit per pallet, unit per carton, unit per box, qty per case, qty per pallet, " +
		"pc per case, case per pallet")
	// per matches what an amount is for, which says nothing of what the amount is.
	per = regexp.MustCompile(`(?i)(\b|_)per(\b|_).*|/.*`)
)

// SenseOf judges a heading, or the name of a sheet. A total, a percentage or a rate per thousand is no money for one unit.
func SenseOf(heading string) Sense {
	sense := plainSense(heading)
	if sense.IsMoney() && (IsRatio(heading) || IsTotal(heading)) {
		return Opaque
	}
	return sense
}

// IsMoney reports whether the sense is an amount of money for one unit.
func (s Sense) IsMoney() bool { return s == Gain || s == Worth || s == Charge || s == Revenue }

// plainSense gives the last word the most weight: "Shipping time" is no charge, and "Stock transfer cost" no limit.
func plainSense(heading string) Sense {
	head := per.ReplaceAllString(heading, "")
	bare, _ := Bare(head)
	switch {
	case (asides.ends(head) || asides.ends(bare)) && !limits.In(head):
		return Aside
	case gains.In(head) || perClick.In(heading):
		return Gain
	case charges.ends(bare):
		return Charge
	case limits.In(head) || packs.In(heading):
		return Limit
	case charges.In(head):
		return Charge
	case revenues.In(head):
		return Revenue
	case worths.In(head):
		return Worth
	case quantities.In(head):
		return Quantity
	case asides.In(head):
		return Aside
	}
	return Opaque
}

// IsRatio reports a heading such as "Margin %", "CPM" or "Miles", whose numbers need another factor to be money for one unit.
func IsRatio(heading string) bool {
	return strings.Contains(heading, "%") || ratios.In(heading) || IsRate(heading)
}

// IsRate reports a heading for the share of impressions or clicks that earn anything.
func IsRate(heading string) bool { return rates.In(heading) }

// IsTotal reports a heading for the sum over many units.
func IsTotal(heading string) bool { return totals.In(heading) && !perUnit.In(heading) }

var (
	scaleWords = NewVocabulary("k, thousand, thous, thsd, ths, tsd, tausend, mille, millier, mil, m, mm, mn, mln, mio, mill, million, " +
		"millionen, millones, bn, billion, mrd, lakh, lac, crore, hundred, dozen, doz, micro, cent, pence, cpm, ecpm")
	// scaleSigns matches '000, 000s, x1,000, per 100, 10^3, 1e6, and a prefix on a unit, as in kunits, TEUR and MUSD.
	scaleSigns = regexp.MustCompile(`(?i)(^|[^\d.,])1?[.,' ]?000(\D|$)|(per|x|×|/|in) ?100\b|\b100s\b|10\^\d|10[³⁶]|\b1e\+?\d|` +
		`(^|\PL)[kmt](units?|pcs|cases|imps?|impressions|clicks|usd|eur|gbp|chf|sek|nok|dkk)(\PL|$)|[¢千万]`)
	// notScales matches units that only begin like a scale.
	notScales = regexp.MustCompile(`(?i)\bm[23²³]|per cent|\bkWh\b|\bkG\b`)
)

// Scaled reports whether a heading says that its numbers mean more or less than they show.
func Scaled(heading string) bool {
	heading = notScales.ReplaceAllString(heading, "")
	return scaleWords.In(heading) || scaleSigns.MatchString(heading)
}
