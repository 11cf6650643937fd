package meaning

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
)

// A Measure is a unit that a row is counted in.
type Measure struct {
	Units float64 // how many single units it is; 0 if the word does not say
	Case  bool    // it is the product's Pack
	Bulk  bool    // it holds several units, whether or not it is known how many
}

var (
	singles = newPhrases("each, ea, unit, un, piece, pc, pcs, pce, st, stk, item, single, nos, no, one")
	cases   = newPhrases("case, cs, cse, ca, carton, ctn, car, kar")
	bulk    = newPhrases("box, boxes, bx, pack, pk, pac, pallet, pal, plt, crate, bag, bundle, tray, inner, outer, set, roll, layer")
	fixed   = map[string]float64{"dozen": 12, "doz": 12, "dz": 12, "hundred": 100, "thousand": 1000, "gros": 144}
	sized   = regexp.MustCompile(`^(\D*?)(?:\s*(?i:of|x)\s*)?[\s(/-]*(\d{1,6})[\s)/-]*(\D*)$`)
)

// MeasureOf reads a unit such as EA, Case, Dozen or "Box of 6".
func MeasureOf(text string) Measure {
	word := plain(text)
	if m := sized.FindStringSubmatch(text); m != nil {
		n, _ := strconv.ParseFloat(m[2], 64) // it is digits
		if word = plain(m[1] + m[3]); n > 0 && (cases[word] || bulk[word] || singles[word] || word == "" || word == "per") {
			return Measure{Units: n, Bulk: n > 1}
		}
		return Measure{}
	}
	if singles[word] {
		return Measure{Units: 1}
	}
	return Measure{Units: fixed[word], Case: cases[word], Bulk: cases[word] || bulk[word] || fixed[word] > 0}
}

// A Basis is what an ad's rate is the price of.
type Basis int

// The bases. Any other, such as a price for each sale, is NoBasis.
const (
	NoBasis Basis = iota
	PerUnit
	PerThousand
	PerClick
)

var bases = map[Basis]phrases{
	PerUnit:     newPhrases("per unit, unit, each, per push, per impression, per send, per message, cpu"),
	PerThousand: newPhrases("cpm, ecpm, vcpm, dcpm, cpt, tkp, per thousand, per mille, manual cpm, target cpm, max cpm, fixed cpm"),
	PerClick:    newPhrases("cpc, ecpc, ppc, per click, click, manual cpc, enhanced cpc, max cpc"),
}

// BasisOf reads a rate type.
func BasisOf(text string) Basis {
	for basis, set := range bases {
		if set[plain(text)] {
			return basis
		}
	}
	return NoBasis
}

var (
	daily    = newPhrases("daily, day, per day, daily budget, average daily, budget mode day")
	lifetime = names.NewVocabulary("lifetime, total, flight, custom period, overall")
)

// IsDaily reports a budget type that is for one day.
func IsDaily(text string) bool { return daily[plain(text)] }

// IsLifetime reports a budget type, or a heading, that is for the whole of a campaign.
func IsLifetime(text string) bool { return lifetime.In(text) }

// codes are the currencies that a sign may stand for.
var codes = map[string]string{
	"$": "USD CAD AUD NZD SGD HKD MXN", "US$": "USD", "€": "EUR", "£": "GBP", "¥": "JPY CNY", "₹": "INR", "KR": "SEK NOK DKK", "ZŁ": "PLN", "KČ": "CZK",
	"CA$": "CAD", "C$": "CAD", "AU$": "AUD", "A$": "AUD", "NZ$": "NZD", "HK$": "HKD", "S$": "SGD", "R$": "BRL",
}

// SameCurrency reports whether two signs or codes may be one currency.
func SameCurrency(a, b string) bool {
	each := func(word string) []string {
		word = strings.ToUpper(word)
		return strings.Fields(cmp.Or(codes[word], word))
	}
	return slices.ContainsFunc(each(a), func(code string) bool { return slices.Contains(each(b), code) })
}
