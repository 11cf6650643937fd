package decompose

import (
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// fewestBlocks is the number of blocks with rows of their own from which splitting pays.
	fewestBlocks = 6
	// smallestBlock is the number of variables under which the next part joins a block.
	smallestBlock = 64
)

// Split returns the blocks that are left of a problem without its shared rows, or nil if they are too few or cannot be solved apart.
func Split(p *lp.Problem) *Decomposition {
	d := &Decomposition{whole: p, size: [2]int{len(p.Rows), len(p.Columns)}}
	rowAt := make([]int32, len(p.Rows)) // in the master, or in the row's block
	for r, row := range p.Rows {
		if row.Shared || r == int(lp.NoRow) {
			rowAt[r], d.shared = int32(len(d.shared)), append(d.shared, int32(r))
		}
	}
	blockOf := d.findBlocks()
	if len(d.blocks) < fewestBlocks {
		return nil
	}
	for _, c := range p.Curves {
		if blockOf[c.Variable] >= 0 {
			return nil // a blend of proposals would not be charged the penalty of the blend
		}
	}
	d.fill(blockOf, rowAt)
	return d
}

// A partition is a union-find forest over the variables.
type partition []int32

func (f partition) find(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// join keeps the lower root, so that a part's root is its first variable.
func (f partition) join(a, b int32) {
	a, b = f.find(a), f.find(b)
	f[max(a, b)] = min(a, b)
}

// findBlocks makes the blocks, and returns that of each variable, or -1.
func (d *Decomposition) findBlocks() []int32 {
	p := d.whole
	parts, inBlock := make(partition, len(p.Columns)), make([]bool, len(p.Columns))
	for v := range parts {
		parts[v] = int32(v)
	}
	for _, set := range p.Sets {
		for v := set.First; v < set.End; v++ {
			parts[v], inBlock[v] = set.First, true
		}
	}
	var entries []lp.Entry
	for v := range int32(len(p.Columns)) {
		entries = p.AppendEntries(entries[:0], v, 1)
		for _, e := range entries {
			if e.At != lp.NoRow && !p.Rows[e.At].Shared {
				parts.join(v, p.Rows[e.At].Activity)
				inBlock[v] = true
			}
		}
	}
	blockOf := make([]int32, len(parts))
	for v := range parts {
		blockOf[parts.find(int32(v))]++ // for now, the size of the part
	}
	for v := range int32(len(parts)) {
		switch root := parts.find(v); {
		case !inBlock[v]:
			blockOf[v] = -1
		case root != v:
			blockOf[v] = blockOf[root]
		default:
			if len(d.blocks) == 0 || d.blocks[len(d.blocks)-1].count >= smallestBlock {
				d.blocks = append(d.blocks, &block{})
			}
			d.blocks[len(d.blocks)-1].count += int(blockOf[v])
			blockOf[v] = int32(len(d.blocks) - 1)
		}
	}
	return blockOf
}

// fill writes the problem of each block, keeping the order of the variables but for the activities, which come first.
func (d *Decomposition) fill(blockOf, rowAt []int32) {
	p := d.whole
	isActivity := make([]bool, len(p.Columns))
	for _, b := range d.blocks {
		b.begin()
	}
	for r, row := range p.Rows {
		isActivity[row.Activity] = true
		if k := blockOf[row.Activity]; k >= 0 {
			rowAt[r] = d.blocks[k].addRow(int32(r), row)
		}
	}
	var all, local []lp.Entry
	next := 0 // set
	for v := range int32(len(p.Columns)) {
		if isActivity[v] {
			continue
		}
		if blockOf[v] < 0 {
			d.own = append(d.own, v)
			continue
		}
		b := d.blocks[blockOf[v]]
		all, local = p.AppendEntries(all[:0], v, 1), local[:0]
		for _, e := range all {
			if p.Rows[e.At].Shared {
				b.shares = append(b.shares, share{int32(len(b.variables)), rowAt[e.At], e.Val})
			} else {
				local = append(local, lp.Entry{At: rowAt[e.At], Val: e.Val})
			}
		}
		b.variables = append(b.variables, v)
		switch {
		case next < len(p.Sets) && v == p.Sets[next].First:
			b.problem.AddSet(p.Sets[next].Quantity)
			b.sets = append(b.sets, int32(next))
			next++
		case next > 0 && v < p.Sets[next-1].End:
			b.problem.AddLane(0, local...)
		default:
			b.problem.AddColumn(0, p.Ranges[v], local...)
		}
	}
}
