package study

import (
	"math"
	"math/rand/v2"
)

// The sizes of an instance of the rides study.
const (
	RidersEach = 50 // in each stage
	Drivers    = 100
)

const (
	earthRadius = 6_371_000 // metres
	radians     = math.Pi / 180
)

// A Place is in degrees.
type Place struct{ Latitude, Longitude float64 }

// A Ride is the places of one two-stage instance.
type Ride struct {
	First, Second []Place // pick-ups in one quarter of an hour, and in the next
	Drivers       []Place // drop-offs in the quarter before
}

// A Window counts the trips from which a Ride can be drawn.
type Window struct{ First, Second, Drivers int }

// Enough reports whether the window has the trips for a Ride.
func (w Window) Enough() bool {
	return w.First >= RidersEach && w.Second >= RidersEach && w.Drivers >= Drivers
}

// A Draw names the trips of a Ride: a window, and for each role their numbers among its trips, from 0.
type Draw struct {
	Window                 int
	First, Second, Drivers []int
}

// Draws picks for each trial one of the windows, which must all have Enough, and trips in it, all equally likely.
func (o Options) Draws(windows []Window) []Draw {
	draws := make([]Draw, o.Trials)
	for t := range draws {
		random := o.random(t, forTrips)
		k := random.IntN(len(windows))
		w := windows[k]
		draws[t] = Draw{k, choose(random, w.First, RidersEach), choose(random, w.Second, RidersEach), choose(random, w.Drivers, Drivers)}
	}
	return draws
}

// choose gives k of the numbers below n, in random order: the start of a shuffle that stores only what it has moved.
func choose(random *rand.Rand, n, k int) []int {
	chosen, offset := make([]int, k), make(map[int]int, k)
	for i := range chosen {
		j := i + random.IntN(n-i)
		chosen[i], offset[j] = j+offset[j], i+offset[i]-j
	}
	return chosen
}

// A vector is a place on the unit sphere, where neither the poles nor the date line are special.
type vector [3]float64

// moved gives a point that is uniform in the disc of the radius, in metres, around p.
func (p Place) moved(random *rand.Rand, radius float64) vector {
	sinLat, cosLat := math.Sincos(p.Latitude * radians)
	sinLon, cosLon := math.Sincos(p.Longitude * radians)
	away, stay := math.Sincos(radius / earthRadius * math.Sqrt(random.Float64()))
	east, north := math.Sincos(2 * math.Pi * random.Float64())
	outward := stay*cosLat - away*north*sinLat // from the earth's axis
	return vector{outward*cosLon - away*east*sinLon, outward*sinLon + away*east*cosLon, stay*sinLat + away*north*cosLat}
}

// metresTo is the distance along the ground.
func (v vector) metresTo(w vector) float64 {
	x, y, z := v[0]-w[0], v[1]-w[1], v[2]-w[2]
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(x*x+y*y+z*z)/2))
}

// graphs moves every place by up to jitter, and joins each rider to the drivers that are nearer than reach.
func (r Ride) graphs(random *rand.Rand, jitter, reach float64) (first, second graph) {
	drivers := each(r.Drivers, func(p Place) vector { return p.moved(random, jitter) })
	inReach := func(p Place) (sites []int32) {
		rider := p.moved(random, jitter)
		for j, driver := range drivers {
			if rider.metresTo(driver) < reach {
				sites = append(sites, int32(j))
			}
		}
		return sites
	}
	return each(r.First, inReach), each(r.Second, inReach)
}
