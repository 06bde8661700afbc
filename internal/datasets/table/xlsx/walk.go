package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// visitor is told of a part's elements, by their names without a prefix. An error from end stops the walk.
type visitor struct {
	start func(name string, attributes attributes)
	text  func(text []byte)
	end   func(name string) error
}

type attributes []xml.Attr

func (a attributes) get(name string) string {
	for _, attribute := range a {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

func (a attributes) isTrue(name string) bool { return a.get(name) == "1" || a.get(name) == "true" }

func (b *Book) walkPart(part *zip.File, v visitor) error {
	content, err := unpack(part, math.MaxInt)
	if err != nil {
		return err
	}
	return b.walk(content, v)
}

// walk reads XML in UTF-8 or UTF-16, the two encodings that a package allows.
func (b *Book) walk(content []byte, v visitor) error {
	const tokensInTurn = 1024
	decoder := xml.NewDecoder(transform.NewReader(bytes.NewReader(content), unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	depth := 0
	for count := 0; ; count++ {
		b.budget.Yield.Every(tokensInTurn, count)
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) && depth == 0 {
			return nil
		} else if err != nil {
			return ErrDamaged
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			v.start(token.Name.Local, token.Attr)
		case xml.CharData:
			if v.text != nil {
				v.text(token)
			}
		case xml.EndElement:
			depth--
			if v.end != nil {
				err = v.end(token.Name.Local)
			}
		}
		if err != nil {
			return err
		}
	}
}
