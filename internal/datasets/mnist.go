package datasets

import (
	"compress/gzip"
	"io"
	"slices"
	"strconv"

	"gradlab/internal/linalg"
)

const mnistSide = 28

// digits loads the first images of some digits. The file has a label byte, then the pixels, for each image.
func digits(each int, chosen ...byte) func(Info, io.Reader) (*Dataset, error) {
	return func(e Info, file io.Reader) (*Dataset, error) {
		unpacked, err := gzip.NewReader(file)
		if err != nil {
			return nil, err
		}
		records, err := io.ReadAll(unpacked)
		if err != nil {
			return nil, err
		}
		d := &Dataset{Info: e, ResponseName: "digit", Raw: linalg.NewDense(each*len(chosen), e.Inputs)}
		d.Scaled = d.Raw
		for _, digit := range chosen {
			d.Classes = append(d.Classes, strconv.Itoa(int(digit)))
		}
		taken := make([]int, len(chosen))
		for record := range slices.Chunk(records, 1+e.Inputs) {
			if class := slices.Index(chosen, record[0]); class >= 0 && taken[class] < each {
				taken[class]++
				for i, pixel := range record[1:] {
					d.Raw.Row(len(d.Y))[i] = float64(pixel) / 255
				}
				d.Y = append(d.Y, float64(class))
			}
		}
		return d, nil
	}
}
