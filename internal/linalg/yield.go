package linalg

// Yield is called by a long computation every few milliseconds, and costs some tens of nanoseconds. It may wait while
// others have their turn, or abandon the computation with a panic. So the caller must hold no lock, and whoever cancels must discard the
// scratch space that was in use. A nil Yield does nothing.
type Yield func()

// Now yields.
func (y Yield) Now() {
	if y != nil {
		y()
	}
}

// Every yields at the last of each so many rounds of a loop, which keeps it out of short loops altogether.
func (y Yield) Every(rounds, round int) {
	if round%rounds == rounds-1 {
		y.Now()
	}
}
