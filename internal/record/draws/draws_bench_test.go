package draws_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
)

// The widths are those of motorcycle and cox-64, and the reads those of a trace and of the final diagnostics.
func BenchmarkALastingFile(b *testing.B) {
	const numbers, segment = 4 << 20, 64
	for _, width := range []int{133, 4096} {
		length, rows := numbers/width/segment*segment, linalg.NewDense(segment, width)
		fill := func(b *testing.B, path string) (*draws.File, draws.Store) {
			file := draws.Lasting(path)
			store := file.New(width, length, false)
			for range length / segment {
				testkit.Must(0, store.Append(rows))(b)
			}
			return file, store
		}
		b.Run(fmt.Sprintf("width=%d/append", width), func(b *testing.B) {
			b.SetBytes(int64(8 * width * length))
			for path := filepath.Join(b.TempDir(), "draws"); b.Loop(); {
				file, _ := fill(b, path)
				file.Close()
			}
		})
		for _, components := range []int{1, 8} {
			b.Run(fmt.Sprintf("width=%d/read=%d", width, components), func(b *testing.B) {
				file, store := fill(b, filepath.Join(b.TempDir(), "draws"))
				defer file.Close()
				b.SetBytes(int64(8 * components * length))
				for dst := linalg.NewDense(components, length); b.Loop(); {
					testkit.Must(0, store.Read(dst, 8, 0, 1))(b)
				}
			})
		}
	}
}
