package input

// eachRepeat calls visit for each entry that has the names of an earlier one, in time linear in the entries.
func (r *reader) eachRepeat(entries []entry, visit func(first, e entry)) {
	order, _ := sortBy(entries, indices(len(entries)), r.demands.Len(), func(e *entry) int32 { return e.demand })
	if len(entries) > 0 && entries[0].product != everyProduct {
		order, _ = sortBy(entries, order, r.products.Len(), func(e *entry) int32 { return e.product })
	}
	// Within one product and demand, the last entry seen at each site is the one to compare with.
	last := make([]*entry, r.sites.Len()+1)
	for _, i := range order {
		e := &entries[i]
		if first := last[e.other]; first != nil && first.demand == e.demand && first.product == e.product {
			visit(*first, *e)
		} else {
			last[e.other] = e
		}
	}
}

// sortBy is a stable counting sort of indices into entries, by a key from 0 to keys. It also gives where each key starts.
func sortBy(entries []entry, order []int32, keys int, key func(*entry) int32) (sorted, starts []int32) {
	next := make([]int32, keys+3)
	for i := range entries {
		next[key(&entries[i])+2]++
	}
	for k := range keys {
		next[k+2] += next[k+1]
	}
	sorted = make([]int32, len(order))
	for _, i := range order {
		k := key(&entries[i]) + 1
		sorted[next[k]] = i
		next[k]++
	}
	return sorted, next
}

func indices(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}

// later is a text that is only made if it is printed.
type later func() string

func (l later) String() string { return l() }

// refuseRepeats refuses entries that must each be given once. What names the thing that is given.
func (r *reader) refuseRepeats(entries []entry, what func(entry) string) {
	r.eachRepeat(entries, func(first, e entry) {
		r.log.Refuse(r.where(e.at), "%s is given twice, here and in %s. Keep one", later(func() string { return what(e) }), r.where(first.at))
	})
}
