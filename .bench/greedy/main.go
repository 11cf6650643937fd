// Greedy solves a transportation problem by adwords.Instance.Greedy, and prints the optimum and the processor seconds
// of the quickest of a few solves. Reading the problem and indexing it are not timed. See transport.py for the input.
package main

import (
	"bufio"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strconv"
	"syscall"
	"time"

	"github.com/hedgeplan/hedgeplan/adwords"
)

const repeats = 5

func main() {
	in, err := read(bufio.NewScanner(os.Stdin))
	if err != nil {
		log.Fatal(err)
	}
	best, optimum := math.Inf(1), 0.0
	for range repeats {
		start := processorTime()
		x, err := in.Greedy(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		best, optimum = min(best, (processorTime()-start).Seconds()), in.Value(x)
	}
	fmt.Printf("%.0f %g\n", optimum, best)
}

func read(words *bufio.Scanner) (*adwords.Instance, error) {
	words.Split(bufio.ScanWords)
	next := func() int32 {
		words.Scan()
		n, err := strconv.ParseInt(words.Text(), 10, 32)
		if err != nil {
			log.Fatal(err)
		}
		return int32(n)
	}
	sites, demand, lanes := make([]adwords.Site, next()), make([]float64, next()), make([]adwords.Lane, next())
	for j := range sites {
		sites[j] = adwords.Site{Capacity: float64(next()), Budget: math.Inf(1)}
	}
	for i := range demand {
		demand[i] = float64(next())
	}
	for e := range lanes {
		lanes[e] = adwords.Lane{Demand: next(), Site: next(), Bid: float64(next())}
	}
	return adwords.New(sites, demand, lanes)
}

// processorTime is that of all threads so far, the garbage collector's included.
func processorTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
