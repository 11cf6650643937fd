// Package record holds the records of an input with their names as numbers, so that millions of them take little room.
package record

import (
	"fmt"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
)

// Every stands for the product of a row on a sheet with no Product column, and for a name that a rule leaves blank.
const Every = -1

// An Entry is one record of a sheet. Its names are numbers in the sets of the Keys.
type Entry struct {
	Product, Demand int32
	Other           int32 // the site or the scenario
	At              Place
	Value           float64
}

// A Key is a demand of one product.
type Key struct{ Product, Demand int32 }

// Key returns the entry's.
func (e Entry) Key() Key { return Key{e.Product, e.Demand} }

// A Place is a cell of one of the sheets.
type Place struct {
	row        int32
	col, sheet uint16
}

// Row is that of the place in its sheet.
func (p Place) Row() int32 { return p.row }

// Sheet is the index of its sheet.
func (p Place) Sheet() uint16 { return p.sheet }

// Keys are the names that tie the sheets of an input together.
type Keys struct {
	Sites, Demands, Products, Scenarios names.Set

	Gone names.Set      // the products and demands of rows that were left out
	Off  map[Entry]bool // by their names, the lanes that were switched off; with Every for the site, their demands

	Sheets     []string // all of the input's
	SitesSheet string   // empty until it has been read; after that, a site that it lacks is refused
	Separate   bool     // it has a Product column, so each product is planned on its own
}

// SwitchOff records the lane of an entry as closed by its status.
func (k *Keys) SwitchOff(e Entry) {
	if k.Off == nil {
		k.Off = map[Entry]bool{}
	}
	k.Off[Entry{Product: e.Product, Demand: e.Demand, Other: e.Other}], k.Off[Entry{Product: e.Product, Demand: e.Demand, Other: Every}] = true, true
}

// IsOff reports a lane that was, or with Every for the site a demand that had one.
func (k *Keys) IsOff(key Key, site int32) bool {
	return k.Off[Entry{Product: key.Product, Demand: key.Demand, Other: site}] || k.Off[Entry{Product: Every, Demand: key.Demand, Other: site}]
}

// IsGone reports a product or a demand that was on a row which was left out.
func (k *Keys) IsGone(key Key) bool {
	return k.Gone.Has(k.Demands.Name(key.Demand)) || key.Product != Every && k.Gone.Has(k.Products.Name(key.Product))
}

// ByColumn gives the sets of the names that several sheets share.
func (k *Keys) ByColumn() map[string]*names.Set {
	return map[string]*names.Set{"Site": &k.Sites, "Demand": &k.Demands, "Product": &k.Products}
}

// Where gives a place as Sites!B7.
func (k *Keys) Where(p Place) string {
	return k.Sheets[p.sheet] + "!" + grid.Cell{Row: p.row, Col: p.col}.Address()
}

// Site is a name for a message.
func (k *Keys) Site(site int32) notes.Quoted { return notes.Quoted(k.Sites.Name(site)) }

// Product is a name for a message.
func (k *Keys) Product(product int32) notes.Quoted { return notes.Quoted(k.Products.Name(product)) }

// ForProduct is ` for "Tea"`, or nothing.
func (k *Keys) ForProduct(product int32) string {
	if product == Every {
		return ""
	}
	return " for " + k.Product(product).String()
}

// Demand is `"Leeds"`, or `"Leeds" for "Tea"`.
func (k *Keys) Demand(key Key) notes.Lazy {
	return func() string { return notes.Quoted(k.Demands.Name(key.Demand)).String() + k.ForProduct(key.Product) }
}

// Lane describes that of an entry.
func (k *Keys) Lane(e Entry) string {
	return fmt.Sprintf("the lane between %s and %s", k.Site(e.Other), k.Demand(e.Key()))
}

// EachRepeat calls visit for each entry that has the names of an earlier one, in time linear in the entries.
func (k *Keys) EachRepeat(entries []Entry, visit func(first, e Entry)) {
	order, _ := sortBy(entries, nil, k.Demands.Len(), func(e *Entry) int32 { return e.Demand })
	if len(entries) > 0 && entries[0].Product != Every {
		order, _ = sortBy(entries, order, k.Products.Len(), func(e *Entry) int32 { return e.Product })
	}
	// Within one product and demand, the last entry seen at each site is the one to compare with.
	last := make([]*Entry, k.Sites.Len()+1)
	for _, i := range order {
		e := &entries[i]
		if first := last[e.Other]; first != nil && first.Demand == e.Demand && first.Product == e.Product {
			visit(*first, *e)
		} else {
			last[e.Other] = e
		}
	}
}

// RefuseRepeats refuses entries that must each be given once. What names the thing that is given.
func (k *Keys) RefuseRepeats(log *notes.Log, entries []Entry, what func(Entry) string) {
	k.EachRepeat(entries, func(first, e Entry) {
		log.Refuse(k.Where(e.At), "%s is given twice, here and in %s. Keep one", notes.Lazy(func() string { return what(e) }), k.Where(first.At))
	})
}

// A List holds the entries of one sheet, and can give them in groups.
type List struct {
	Entries []Entry
	order   []int32 // indices into the entries, by group
	starts  []int32 // of each group in order; nil if each has them all
}

// IsCommon reports entries with no product, which count for each.
func (l *List) IsCommon() bool { return len(l.Entries) > 0 && l.Entries[0].Product == Every }

// GroupBy returns the same entries in groups, by a key from 0 to keys.
func (l *List) GroupBy(keys int, key func(*Entry) int32) List {
	order, starts := sortBy(l.Entries, nil, keys, key)
	return List{l.Entries, order, starts}
}

// Group returns the indices of the entries with a key, in the order of the sheet.
func (l *List) Group(key int32) []int32 {
	if l.starts == nil {
		return l.order
	}
	return l.order[l.starts[key]:l.starts[key+1]]
}

// Of returns the indices of the entries that count for the problem of a product. The list must be complete.
func (l *List) Of(k *Keys, product int32) []int32 {
	switch {
	case l.order != nil || len(l.Entries) == 0:
	case k.Separate && !l.IsCommon():
		*l = l.GroupBy(k.Products.Len(), func(e *Entry) int32 { return e.Product })
	default:
		l.order = indices(len(l.Entries))
	}
	return l.Group(product)
}

// sortBy is a stable counting sort of indices into entries, or of all for nil, by a key from 0 to keys. It also gives where each key starts.
func sortBy(entries []Entry, order []int32, keys int, key func(*Entry) int32) (sorted, starts []int32) {
	if order == nil {
		order = indices(len(entries))
	}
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
