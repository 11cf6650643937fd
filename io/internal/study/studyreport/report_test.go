package studyreport

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/io/internal/study/trips"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
)

// open checks what both studies have, and gives the workbook.
func open(t *testing.T, r *Report, findings []study.Finding, charts int, sheets ...string) *workbooktest.Workbook {
	t.Helper()
	var data bytes.Buffer
	if err := r.Write(t.Context(), &data); err != nil {
		t.Fatal(err)
	}
	book := workbooktest.Open(t, data.Bytes())
	for name := range book.Parts {
		if strings.HasPrefix(name, "xl/charts/chart") {
			charts--
		}
	}
	if !slices.Equal(book.GetSheetList(), sheets) || charts != 0 {
		t.Errorf("the sheets are %q, and %d charts are missing", book.GetSheetList(), charts)
	}
	for _, name := range sheets {
		if text := book.Text(name); strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
			t.Errorf("%s has a broken number:\n%s", name, text)
		}
	}
	if _, err := json.Marshal(r.Document); err != nil {
		t.Error(err)
	}
	manual, err := os.ReadFile("../../../../docs/studies.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range findings {
		has(t, book, "Findings", f.Claim+" | "+f.Measure)
		if !bytes.Contains(manual, []byte(strings.TrimPrefix(f.Claim, "Predicted advice: "))) {
			t.Errorf("the manual lacks the finding %q", f.Claim)
		}
	}
	return book
}

func has(t *testing.T, book *workbooktest.Workbook, sheet, want string) {
	t.Helper()
	if text := book.Text(sheet); !strings.Contains(text, want) {
		t.Errorf("%s lacks %q:\n%s", sheet, want, text)
	}
}

func row(first string, scores []study.Score) string {
	for _, s := range scores {
		first += " | " + shown(s.Mean)
	}
	return first
}

func TestSyntheticWorkbookOfOneTrial(t *testing.T) {
	result, err := study.RunSynthetic(t.Context(), study.Options{Trials: 1, Penalty: adwords.Paper}, nil)
	if err != nil {
		t.Fatal(err)
	}
	book := open(t, Synthetic("v1", nil, result), result.Findings, 14,
		"Summary", "Findings", "No shift", "Shift", "Penalties", "Scores", "Run")
	has(t, book, "Summary", "One trial cannot tell")
	has(t, book, "Shift", "SAA samples | Greedy | Robust | Advice | R = 0.15 | R = 0.3 | R = 0.45 | R = 0.6 | R = 0.75")
	for k, name := range map[int]string{0: "Summary", 2: "No shift", 13: "Shift"} {
		has(t, book, name, row("3", result.Panels[k].Points[2].Scores))
	}
}

func TestRidesWorkbook(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	places := func(n int, across float64) []study.Place {
		list := make([]study.Place, n)
		for k := range list {
			list[k] = study.Place{Latitude: across * random.Float64(), Longitude: across * random.Float64()}
		}
		return list
	}
	sample := &trips.Sample{Name: "=invented.csv", Tally: trips.Tally{Rows: 900, NoLocation: 7, WindowsUsable: 3, WindowsTooFew: 5}}
	for _, across := range []float64{0.08, 0.08, 40} {
		sample.Rides = append(sample.Rides, study.Ride{First: places(50, across), Second: places(50, across), Drivers: places(100, across)})
	}
	options := study.RideOptions{Options: study.Options{Penalty: adwords.Paper}, Reach: 1000}
	result, err := study.RunRides(t.Context(), options, sample.Rides, nil)
	if err != nil {
		t.Fatal(err)
	}
	book := open(t, Rides("v1", nil, sample, result), result.Findings, 8,
		"Summary", "Findings", "Corrupted advice", "Predicted advice", "Histograms", "Penalties", "Scores", "Trips", "Run")
	advice := result.Predicted[0].Scores[study.Advice]
	has(t, book, "Summary", fmt.Sprintf("Advice | %s | %.3f | %s | 2.55%% | 1.62%%", shown(advice.Mean), 100*advice.SE,
		shown(advice.SD.Mean)))
	has(t, book, "Summary", "left out 1 of 3 trials")
	has(t, book, "Summary", "skipped 7 with no location")
	has(t, book, "Corrupted advice", row("0.50", result.Corrupted[4].Points[10].Scores))
	has(t, book, "Histograms", "100.0% | 100.0% | 100.0%")
	has(t, book, "Trips", "Windows skipped for having too few trips | 5")
	has(t, book, "Run", "Input | =invented.csv")
}

func TestPenaltySentence(t *testing.T) {
	for want, gap := range map[string]study.PenaltyGap{
		"earns exactly": {Better: "neither"},
		"does worse than the paper's (-0.200 points of hindsight on average, standard error 0.010)": {
			Estimate: study.Estimate{Mean: -0.002, SE: 0.0001}, Better: "paper",
		},
		"cannot be told from the paper's (+0.100 points of hindsight on average)": {
			Estimate: study.Estimate{Mean: 0.001, SE: study.Figure(math.NaN())}, Better: "neither",
		},
	} {
		if got := penaltySentence(gap); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// shown is a share as its cell shows it.
func shown(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }
