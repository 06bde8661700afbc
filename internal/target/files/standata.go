package files

import (
	"bufio"
	"fmt"
	"strconv"
)

// writeStanData writes data.json, with every digit that a number has.
func (e *export) writeStanData(out *bufio.Writer) error {
	separator := "{"
	for _, a := range e.stanProgram().values {
		fmt.Fprintf(out, "%s\n%q: ", separator, a.name)
		if err := writeJSONArray(out, a); err != nil {
			return err
		}
		separator = ","
	}
	_, err := fmt.Fprint(out, "\n}\n")
	return err
}

func writeJSONArray(out *bufio.Writer, a array) error {
	notation := byte('g')
	if a.whole {
		notation = 'f'
	}
	line := []byte("[["[:len(a.Shape)])
	for i := range a.rows() {
		if i > 0 {
			line = append(line, "],\n["...)
		}
		for k, v := range a.row(i) {
			if k > 0 {
				line = append(line, ',')
			}
			line = strconv.AppendFloat(line, v, notation, -1, 64)
		}
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	_, err := out.WriteString("]]"[:len(a.Shape)])
	return err
}
