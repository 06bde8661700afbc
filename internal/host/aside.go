package host

import (
	"bufio"
	"cmp"
	"io"

	"gradlab/internal/engine/clock"
)

// aside makes a call that waits on a disk or a network, and leaves the core to others meanwhile.
func (j *Job) aside(call func() error) error {
	err := j.Last(call)
	if j.worked >= slice {
		j.waitOrAbandon()
	}
	return cmp.Or(err, j.ctx.Err())
}

// Last ends the job's computing with a call that waits on a disk or a network. The job keeps its memory, but not its core.
func (j *Job) Last(call func() error) error {
	j.stepAside()
	defer func() { j.since = clock.Wall() }()
	return call()
}

// Write has the rest of the job write through a buffer. It yields as that fills, and holds no core while it drains.
func (j *Job) Write(w io.Writer, write func(io.Writer) error) error {
	const buffer = 256 << 10
	drain := &drain{to: w, through: j.aside}
	out := bufio.NewWriterSize(drain, buffer)
	if err := write(out); err != nil {
		return err
	}
	drain.through = j.Last
	return out.Flush()
}

type drain struct {
	to      io.Writer
	through func(call func() error) error
}

func (d *drain) Write(content []byte) (n int, err error) {
	err = d.through(func() error {
		n, err = d.to.Write(content)
		return err
	})
	return n, err
}
