package files

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
)

// writeNPZ writes what numpy.savez does: a zip of .npy files, not compressed.
func (e *export) writeNPZ(out *bufio.Writer) error {
	archive := zip.NewWriter(out)
	arrays, _ := e.arrays()
	for _, a := range arrays {
		member, err := archive.CreateHeader(header(a.name+".npy", zip.Store))
		if err != nil {
			return err
		}
		if err := writeNPY(member, a); err != nil {
			return err
		}
	}
	return archive.Close()
}

// writeNPY writes version 1.0 of NumPy's format, whose header is padded so that the values begin at a multiple of 64 bytes.
func writeNPY(w io.Writer, a array) error {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	kind, shape := "<f8", fmt.Sprint(a.Shape[0], ",")
	if a.whole {
		kind = "<i8"
	}
	if len(a.Shape) == 2 {
		shape += fmt.Sprint(" ", a.Shape[1])
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", kind, shape)
	text += strings.Repeat(" ", alignment-1-(len(magic)+2+len(text))%alignment) + "\n"
	buffer := append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
	for i := range a.rows() {
		for _, v := range a.row(i) {
			bits := math.Float64bits(v)
			if a.whole {
				bits = uint64(int64(v))
			}
			buffer = binary.LittleEndian.AppendUint64(buffer, bits)
		}
		if _, err := w.Write(buffer); err != nil {
			return err
		}
		buffer = buffer[:0]
	}
	return nil
}
