// Package relay hands a panic from a helper goroutine to the one that waits for it, where it can be recovered.
// Left where it is, it would end the program, and with it every other workbook of a batch.
package relay

// A Panic holds what one goroutine panicked with. The zero value holds nothing.
type Panic struct{ value any }

// Catch must be deferred by the helper goroutine.
func (p *Panic) Catch() { p.value = recover() }

// Resume panics with what was caught, if anything. Call it once the helper has ended.
func (p *Panic) Resume() {
	if p.value != nil {
		panic(p.value)
	}
}
