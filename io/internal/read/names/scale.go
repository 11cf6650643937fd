package names

import "regexp"

var (
	scaleWords = NewVocabulary("k, thousand, thous, thsd, ths, tsd, tausend, mille, millier, mil, m, mm, mn, mln, mio, mill, million, " +
		"millionen, " +
		"millones, bn, billion, mrd, lakh, lac, crore, hundred, dozen, doz, micro, cent, pence, cpm, ecpm")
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
