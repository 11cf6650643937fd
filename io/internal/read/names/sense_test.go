package names

import (
	"strings"
	"testing"
)

func TestSenseOf(t *testing.T) {
	for want, headings := range map[Sense]string{
		Gain:     "Avg. CPC|Max bid|Cost per click|net_margin|ProfitPerUnit",
		Charge:   "Freight rate|Cost per case|Stock transfer cost|Next day freight|Shipping ($/unit)",
		Revenue:  "List price",
		Worth:    "Order value",
		Limit:    "Spend cap|Spent to date|Case pack|Units per case|Cost cap|Capacity/day",
		Quantity: "Qty ordered|Current plan",
		Aside:    "Shipping time|Freight (days)|Bid ID",
		Opaque:   "USD per pallet|Margin %|Total cost|Avg. CPM|Cost per mile|Menge",
	} {
		for heading := range strings.SplitSeq(headings, "|") {
			if got := SenseOf(heading); got != want {
				t.Errorf("%q has the sense %d, want %d", heading, got, want)
			}
		}
	}
}

func TestScaled(t *testing.T) {
	for want, headings := range map[bool]string{
		true: "Qty (kUnits/week)|Qty (kunits)|Budget $k|Budget (TEUR)|Units ('000)|Units (x1,000)|Qty [000s]|Menge (Mio.)|Bid (per " +
			"100)|Cost (micros)|Qty (10^3)",
		false: "Capacity (m3)|Capacity (kg)|Budget 2000|Share (per cent)|Max units|Energy (kWh)|Budget (USD)",
	} {
		for heading := range strings.SplitSeq(headings, "|") {
			if Scaled(heading) != want {
				t.Errorf("Scaled(%q) is not %v", heading, want)
			}
		}
	}
}
