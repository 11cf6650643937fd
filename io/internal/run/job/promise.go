package job

import (
	"fmt"
	"math"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
)

// promiseRecord is the row of a Run sheet with the gain over the usual way that the Summary gave.
const promiseRecord, noPromise = "Gain promised", "none"

func promiseEntry(p float64) report.Entry {
	entry := report.Entry{Name: promiseRecord, Value: noPromise, Source: "for settle"}
	if !math.IsNaN(p) {
		entry.Value = fmt.Sprintf("%.8g", p)
	}
	return entry
}

// promiseIn is nil if a Run sheet does not tell.
func promiseIn(run map[string]string) *float64 {
	gain, err := strconv.ParseFloat(run[promiseRecord], 64)
	switch {
	case run[promiseRecord] == noPromise:
		gain = math.NaN()
	case err != nil || math.IsInf(gain, 0):
		return nil
	}
	return &gain
}
