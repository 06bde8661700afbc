// Package packed makes a script short enough for an address. web/static/js/packed.js does the same in a page.
package packed

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"gradlab/internal/script/syntax"
)

// mark begins a packed script, and no plain one.
const mark = "~"

// Errors of Text.
var (
	ErrDamaged = errors.New("the script in this link is damaged; part of the link may have been cut off")
	ErrTooLong = fmt.Errorf("the script is longer than the limit of %d bytes", syntax.MaxLength)
)

// deflaters take a megabyte each, and a live page's links are made again for every frame.
var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.DefaultCompression) // the level is valid
	return w
}}

// Pack returns the mark, and then the source deflated, in base64 for URLs.
func Pack(source string) string {
	var deflated bytes.Buffer
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(&deflated)
	_, _ = io.WriteString(w, source) // a buffer cannot fail
	_ = w.Close()
	return mark + base64.RawURLEncoding.EncodeToString(deflated.Bytes())
}

// Text returns the script in a field, which has it plain or packed. Its lines end as in the editor, and not as in a posted form.
func Text(field string) (string, error) {
	if encoded, isPacked := strings.CutPrefix(field, mark); isPacked {
		// A short link can inflate to gigabytes. Twice the limit leaves room for carriage returns.
		inflating := flate.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(encoded)))
		inflated, err := io.ReadAll(io.LimitReader(inflating, 2*syntax.MaxLength+1))
		if err != nil || (len(inflated) <= syntax.MaxLength && !utf8.Valid(inflated)) {
			return "", ErrDamaged
		}
		field = string(inflated)
	}
	source := strings.ReplaceAll(field, "\r\n", "\n")
	if len(source) > syntax.MaxLength {
		return "", ErrTooLong
	}
	return source, nil
}
