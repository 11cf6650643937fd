package adwords

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// An Instance is the sites, the lanes of both stages, and the demand of the first.
// It never changes, and its methods may be called from many goroutines at once.
type Instance struct {
	m       *model.Model
	plans   *model.Stage // the first stages that it chooses among; rivals have all of m.First
	setting Setting
}

// New checks and indexes an instance of the paper's model; NewNetwork takes more. Demand holds the first-stage quantity
// of every demand that a lane names. The slices must not be changed afterwards.
func New(sites []Site, demand []float64, lanes []Lane) (*Instance, error) {
	return (&Network{Sites: sites, Demand: demand, Lanes: lanes}).instance()
}

// Setting is the narrowest class that the instance falls in. Closed and idle sites do not count.
func (in *Instance) Setting() Setting { return in.setting }

// Consistency is the consistency that goes with a robustness: 2 sqrt(1-R) - (1-R). No algorithm can promise more.
func Consistency(robustness float64) float64 {
	return 2*math.Sqrt(1-robustness) - (1 - robustness)
}

func checkDemand(demand []float64, demands int) error {
	if len(demand) != demands {
		return fmt.Errorf("adwords: %d quantities for %d demands", len(demand), demands)
	}
	for i, q := range demand {
		if !(q >= 0 && model.Limited(q)) {
			return fmt.Errorf("adwords: demand %d has the quantity %v", i, q)
		}
	}
	return nil
}

// load returns what x takes of each limit, or an error unless it keeps them and the quantities. It need not keep the rules.
func (in *Instance) load(x Allocation) (model.Amounts, error) {
	load, err := in.m.WithinLimits(x, &in.m.First)
	if err != nil {
		return nil, fmt.Errorf("adwords: %w", err)
	}
	return load, nil
}
