package input

// A demandKey is a demand of one product, by their numbers in the reader's sets.
type demandKey struct{ product, demand int32 }

// A demandIndex numbers the demands of one problem.
type demandIndex struct {
	keys   []demandKey
	wanted []bool              // some stage or scenario orders it
	single []int32             // by demand, its index plus 1, where the problem has one product
	pairs  map[demandKey]int32 // likewise where it has many
}

func (x *demandIndex) reset(demands int, shared bool) {
	if shared {
		x.pairs = map[demandKey]int32{}
	} else if x.single == nil {
		x.single = make([]int32, demands)
	}
	for _, key := range x.keys {
		x.single[key.demand] = 0
	}
	x.keys, x.wanted = x.keys[:0], x.wanted[:0]
}

func (x *demandIndex) find(product, demand int32) (int, bool) {
	var n int32
	if x.pairs != nil {
		n = x.pairs[demandKey{product, demand}]
	} else {
		n = x.single[demand]
	}
	return int(n) - 1, n > 0
}

func (x *demandIndex) add(product, demand int32) int {
	x.keys, x.wanted = append(x.keys, demandKey{product, demand}), append(x.wanted, false)
	if x.pairs != nil {
		x.pairs[demandKey{product, demand}] = int32(len(x.keys))
	} else {
		x.single[demand] = int32(len(x.keys))
	}
	return len(x.keys) - 1
}
