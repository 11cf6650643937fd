// Package meaning knows the words of exports: what a heading says that its column is for, and what a status says of its row.
//
// The words are those of Shopify, Amazon, WooCommerce, Magento, NetSuite, Odoo, SAP, Google Ads and Meta.
// Whatever it does not know is asked about, so a word that is missing here costs a question and never a wrong plan.
package meaning

import (
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
)

// A Role is what a column of an export does to its rows. It is also the word for it on a Names sheet.
type Role string

// The roles.
const (
	Status       Role = "Status"
	Shipped      Role = "Quantity shipped"
	Cancelled    Role = "Quantity cancelled"
	Open         Role = "Quantity open"
	Reserved     Role = "Quantity reserved"
	Unusable     Role = "Quantity blocked"
	Free         Role = "Quantity free"
	Expiry       Role = "Expiry date"
	Unit         Role = "Unit of measure"
	Currency     Role = "Currency"
	Per          Role = "Price is per"
	RateType     Role = "Rate type"
	BudgetType   Role = "Budget type"
	SharedBudget Role = "Shared budget"
	Line         Role = "Line number"
)

// Roles lists them.
var Roles = []Role{Status, Shipped, Cancelled, Open, Reserved, Unusable, Free, Expiry, Unit, Currency, Per, RateType, BudgetType, SharedBudget, Line}

// Named returns the role that a text is the name of, or nothing.
func Named(text string) Role {
	word := names.Word(text)
	if k := slices.IndexFunc(Roles, func(r Role) bool { return names.Word(string(r)) == word }); k >= 0 {
		return Roles[k]
	}
	return ""
}

// A phrases holds whole texts, whatever their case, punctuation and plurals.
type phrases map[string]bool

func newPhrases(list string) phrases {
	set := phrases{}
	for phrase := range strings.SplitSeq(list, ",") {
		set[plain(phrase)] = true
	}
	return set
}

// plain runs the words of a text together, without what it has in brackets.
func plain(text string) string { return strings.Join(words(text), "") }

func words(text string) []string {
	bare, _ := names.Bare(text)
	return names.Parts(bare)
}

// core is plain without the words that say nothing of a heading's sense.
func core(heading string, filler phrases) string {
	return strings.Join(slices.DeleteFunc(words(heading), func(w string) bool { return filler[w] }), "")
}

var (
	countFiller = newPhrases("qty, quantity, unit, pc, piece, stock, inventory, total, item, line, lineitem, order, sales, afn, mfn, of, " +
		"already, so, far, date, current, number, no, uom, product, net")
	counts = map[Role]phrases{
		Shipped: newPhrases("shipped, fulfilled, delivered, dispatched, despatched, sent, issued, shipped to, delivered to, " +
			"fulfilled received, goods issued"),
		Cancelled: newPhrases("cancelled, canceled, refunded, rejected, voided"),
		Open: newPhrases("open, to ship, to be shipped, to deliver, to be delivered, still to be delivered, to fulfil, to fulfill, remaining, " +
			"remaining to ship, left to ship, outstanding, unshipped, unfulfilled, undelivered, fulfillable"),
		Reserved: newPhrases("reserved, committed, allocated, reservation, picked, outgoing"),
		Unusable: newPhrases("damaged, blocked, quarantine, quarantined, unavailable, unsellable, unfulfillable, defective, expired, on hold, " +
			"hold, held, quality control, qc, qc hold, quality inspection, in quality insp, in quality inspection, restricted use, restricted"),
		Free: newPhrases("available, avail, free, free to use, available to promise, available to sell, available for sale, atp, ats, " +
			"salable, saleable, fulfillable, unreserved, unallocated, location available"),
	}
	sound = newPhrases("unrestricted, unrestricted use, sellable, good, usable")
	gross = newPhrases("on hand, location on hand, soh, physical, ending warehouse balance, ending balance, closing balance, closing, warehouse")
	asked = newPhrases("ordered, purchased, requested, sold")
)

// OfOrder says what a column of numbers counts of an order line: Shipped, Cancelled, Open or nothing.
func OfOrder(heading string) Role { return counted(heading, Shipped, Cancelled, Open) }

// OfStock says what a column of numbers counts of a stock: Reserved, Unusable, Free or nothing.
func OfStock(heading string) Role { return counted(heading, Reserved, Unusable, Free) }

func counted(heading string, roles ...Role) Role {
	if named := Named(heading); slices.Contains(roles, named) {
		return named
	}
	word := core(heading, countFiller)
	if k := slices.IndexFunc(roles, func(r Role) bool { return counts[r][word] }); k >= 0 && !strings.ContainsAny(heading, "%$€£") {
		return roles[k]
	}
	return ""
}

// IsPart reports a heading for the units that are gone from an order, or not free in a stock. It is never the Quantity itself.
func IsPart(heading string) bool {
	return counted(heading, Shipped, Cancelled, Reserved, Unusable) != ""
}

// IsSound reports a heading for stock that has no damaged or blocked units in it, though some may be reserved.
func IsSound(heading string) bool { return sound[core(heading, countFiller)] }

var balanceWords = names.NewVocabulary("ending, closing")

// IsBalance reports the heading of a ledger's last column, beside which the others are movements and no parts of it.
func IsBalance(heading string) bool { return balanceWords.In(heading) }

var unitWords = names.NewVocabulary("qty, quantity, unit")

// SaysUnits reports a heading with a word for units.
func SaysUnits(heading string) bool { return unitWords.In(heading) }

// IsWhole reports a heading for all the units of an order line or of a stock.
func IsWhole(heading string) bool {
	word := core(heading, countFiller)
	return gross[word] || sound[word] || asked[word] || word == "" && SaysUnits(heading)
}

var headings = map[Role]phrases{
	Expiry: newPhrases("expiry, expiration, expiration date, expires, expires on, expires at, exp date, best before, best before date, " +
		"best by, use by, use by date, bbd, sled, sled bbd, shelf life expiration date, lot expiry, batch expiry, lot expiration date"),
	Unit: newPhrases("uom, unit, um, u m, base unit, base unit of measure, base uom, bun, sales unit, sales uom, order unit, order uom, " +
		"product uom, quantity unit, qty unit, qty uom, stock unit, unit type, pack type, selling unit"),
	Currency: newPhrases("currency code, curr, ccy, crcy, cur, order currency, order currency code, document currency, account currency"),
	Per:      newPhrases("per, price unit, pricing unit, price per, per qty, per quantity, price base quantity, price basis, peinh, cost per"),
	RateType: newPhrases("cost type, bid type, price type, pricing, pricing model, cost model, billing type, cost method, rate basis, " +
		"buy type"),
	BudgetType:   newPhrases("budget period, ad set budget type, campaign budget type, budget mode, budget frequency"),
	SharedBudget: newPhrases("budget name, shared budget name, budget id, budget pool, budget group, campaign budget id"),
	Line: newPhrases("line, line no, line id, line num, order line, order line id, order line number, order item id, line item id, " +
		"lineitem id, line item number, sales document item, position, pos"),
}

// Is reports whether a heading is one of those for a role that is no count and no status.
func (r Role) Is(heading string) bool { return Named(heading) == r || headings[r][plain(heading)] }

var (
	orderHeadings = newPhrases("order, order number, order id, order no, order ref, order reference, order name, sales order, " +
		"amazon order id, increment id, document number, sales document, so number, invoice, invoice no, invoice number")
	productWords = names.NewVocabulary("sku, msku, product, item, material, article, handle, asin, fnsku, ean, upc, gtin, barcode, " +
		"variant, internal reference, title")
	placeWords = names.NewVocabulary("state, province, region, country, county, city, zip, postcode, postal code, zone, territory")
	sentWords  = names.NewVocabulary("ship, shipping, delivery, destination, recipient")
	billWords  = names.NewVocabulary("bill, billing, invoice, buyer")
)

// IsOrder reports a heading for the number of an order.
func IsOrder(heading string) bool { return orderHeadings[plain(heading)] }

// IsProduct reports a heading that may be over the names or codes of products.
func IsProduct(heading string) bool { return productWords.In(heading) }

// IsPlace reports a heading that may be over the places where demand is.
func IsPlace(heading string) bool { return placeWords.In(heading) }

// Aptness ranks headings that are over the same names: where an order goes beats who pays for it, and a SKU beats a title.
func Aptness(heading string) int {
	switch {
	case billWords.In(heading):
		return -1
	case sentWords.In(heading) || strings.HasSuffix(plain(heading), "sku") && plain(heading) != "fnsku":
		return 1
	}
	return 0
}

var (
	describing = names.NewVocabulary("name, title, description, desc, note, comment, remark, memo, reason, address, street, city, town, " +
		"zip, postcode, postal code, province, country, county, phone, fax, email, mail, url, link, image, company, contact, manager, owner, " +
		"employee, buyer, recipient, customer, vendor, brand, colour, color, size, option, handle, sku, msku, fnsku, asin, ean, upc, gtin, " +
		"barcode, hs code, coo, batch, lot, serial, tracking, latitude, longitude, lat, lon, lng, tax, taxes, taxable, vat, duty, " +
		"payment method, marketing, ship state, shipping state, billing state, bill state, discount code, coupon")
	identifying = newPhrases("id, code, no, number, nr, ref, reference, row, index, bin, date, time, timestamp, at, year, month, week, day")
	changing    = names.NewVocabulary("status, type, currency, unit, uom, budget, flag, indicator, hold, block")
)

// IsHarmless reports a heading over what only describes or identifies a row: a name, an address, a number or a time.
func IsHarmless(heading string) bool {
	parts := words(heading)
	if len(parts) == 0 {
		return true
	}
	return parts[len(parts)-1] == "reason" || !changing.In(heading) && (describing.In(heading) || identifying[parts[len(parts)-1]] || IsOrder(heading) || Line.Is(heading))
}

var identifiers = names.NewVocabulary("zip, postcode, postal code, phone, fax, ean, upc, gtin, barcode, sku, hs code, batch, lot, serial, " +
	"tracking, latitude, longitude, lat, lon, lng, tax, taxes, vat, duty, address, street, name, option")

// IsHarmlessNumber is IsHarmless for a column of numbers, of which fewer are: "Customer limit" and "Lot size" are amounts.
func IsHarmlessNumber(heading string) bool {
	parts := words(heading)
	return IsHarmless(heading) && (len(parts) == 0 || identifying[parts[len(parts)-1]] || IsOrder(heading) || Line.Is(heading) ||
		identifiers.In(heading) && !SaysUnits(heading) && names.SenseOf(heading) != names.Limit)
}
