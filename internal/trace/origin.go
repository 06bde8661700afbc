package trace

import "fmt"

// Origin is the file that another program's chain came from, and what that tells of it besides its draws.
type Origin struct {
	File string
	// Label tells it from the file's other chains, as in "chain 0". It is empty if there are none.
	Label string
	Paths
}

// Name follows the word "chain" in a message. It takes the number, from 1, that the results give the chain.
func (o Origin) Name(number int) string {
	if o.Label == "" || o.Label == fmt.Sprint("chain ", number) {
		return fmt.Sprintf("%d (%s)", number, o.File)
	}
	return fmt.Sprintf("%d (%s, where it is %s)", number, o.File, o.Label)
}
