package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// trips FILE invents two hours of trips from 09:00 in the paper's area and month, and one row with no location.
func inventTrips(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), inventedTrips(), 0o600))
}

func inventedTrips() []byte {
	const layout = "01/02/2006 03:04:05 PM"
	random := rand.New(rand.NewPCG(1, 1))
	place := func() string { return fmt.Sprintf("%.5f,%.5f", 41.85+0.1*random.Float64(), -87.7+0.1*random.Float64()) }
	rows := []string{
		"Trip Start Timestamp,Trip End Timestamp,Pickup Centroid Latitude,Pickup Centroid Longitude," +
			"Dropoff Centroid Latitude,Dropoff Centroid Longitude",
		"04/05/2022 09:00:00 AM,04/05/2022 09:15:00 AM,,,,",
	}
	for n := range 8 * 110 {
		start := time.Date(2022, 4, 5, 9, 15*(n%8), 0, 0, time.UTC)
		rows = append(rows, strings.Join([]string{start.Format(layout), start.Add(15 * time.Minute).Format(layout), place(), place()}, ","))
	}
	return []byte(strings.Join(rows, "\n"))
}
