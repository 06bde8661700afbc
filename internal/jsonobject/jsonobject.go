// Package jsonobject gives the fields that samplers and likelihoods declare their place among a struct's own.
package jsonobject

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// Join writes one JSON object with the fields of several structs or maps, in order.
func Join(objects ...any) ([]byte, error) {
	var fields [][]byte
	for _, object := range objects {
		text, err := json.Marshal(object)
		if err != nil {
			return nil, err
		}
		if empty := string(text) == "{}" || string(text) == "null"; !empty {
			fields = append(fields, text[1:len(text)-1])
		}
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(fields, []byte(","))), nil
}
