// Package background runs a call's work in another goroutine without letting a
// panic there end the process.
package background

import "runtime/debug"

// Panic is a panic on its way from another goroutine to the handler's.
type Panic struct {
	Value any
	Stack []byte
}

// Run runs work in a goroutine and delivers its outcome: a function
// that returns its error or repeats its panic, where the recovery interceptor
// can catch it.
func Run(work func() error) <-chan func() error {
	finished := make(chan func() error, 1)
	go func() {
		defer func() {
			if value := recover(); value != nil {
				carried := Panic{value, debug.Stack()}
				finished <- func() error { panic(carried) }
			}
		}()
		err := work()
		finished <- func() error { return err }
	}()
	return finished
}
