package watch

import (
	"bytes"
	"hash/crc32"
	"io"
)

// fingerprint knows the bytes of a file that have been read, so as to tell appending from overwriting.
type fingerprint struct {
	length     int64
	head, tail []byte
	sum        uint32
}

const endBytes = 4 << 10

func (f *fingerprint) add(text []byte) {
	f.length, f.sum = f.length+int64(len(text)), crc32.Update(f.sum, crc32.IEEETable, text)
	f.head = append(f.head, text[:min(len(text), endBytes-len(f.head))]...)
	f.tail = append(f.tail, text[max(0, len(text)-endBytes):]...)
	f.tail = f.tail[max(0, len(f.tail)-endBytes):]
}

// matches compares the two ends, and if it is thorough, all that lies between.
func (f *fingerprint) matches(file io.ReaderAt, thorough bool) bool {
	has := func(text []byte, at int64) bool {
		now := make([]byte, len(text))
		n, _ := file.ReadAt(now, at) // a failure leaves it short
		return bytes.Equal(now[:n], text)
	}
	if ends := has(f.head, 0) && has(f.tail, f.length-int64(len(f.tail))); !ends || !thorough {
		return ends
	}
	sum := crc32.NewIEEE()
	_, err := io.Copy(sum, io.NewSectionReader(file, 0, f.length))
	return err == nil && sum.Sum32() == f.sum
}
