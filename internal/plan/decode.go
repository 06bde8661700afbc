package plan

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// DecodeStrictly fills a struct from one JSON object, refusing fields that it does not have.
func DecodeStrictly(text []byte, into any) error {
	var generic any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber() // so that one that is too large is refused later, with its field
	if err := cmp.Or(json.Unmarshal(text, new(json.RawMessage)), decoder.Decode(&generic)); err != nil {
		return fmt.Errorf("not valid JSON: %w", err)
	}
	if err := checkFields(generic, reflect.TypeOf(into), ""); err != nil {
		return err
	}
	err := json.Unmarshal(text, into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return Mistake(cmp.Or(mismatch.Field, "the JSON"), "takes %s, not this %.40s", describeType(mismatch.Type), mismatch.Value)
	}
	return err
}

// checkFields finds an unknown field with its whole path, which encoding/json does not report.
func checkFields(value any, t reflect.Type, path string) error {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if list, ok := value.([]any); ok && t.Kind() == reflect.Slice {
		for i, item := range list {
			if err := checkFields(item, t.Elem(), fmt.Sprintf("%s[%d].", strings.TrimSuffix(path, "."), i)); err != nil {
				return err
			}
		}
	}
	object, ok := value.(map[string]any)
	if !ok || t.Kind() != reflect.Struct || t == reflect.TypeFor[Lengthscales]() {
		return nil
	}
	var names []string
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if owner, ok := reflect.Zero(t).Interface().(hasDeclaredFields); ok && name == "-" {
			for _, declared := range owner.declaredFields() {
				names = append(names, declared.name)
				delete(object, declared.name)
			}
			continue
		}
		names = append(names, name)
		if err := checkFields(object[name], field.Type, path+name+"."); err != nil {
			return err
		}
		delete(object, name)
	}
	if unknown := slices.Sorted(maps.Keys(object)); len(unknown) > 0 {
		return fmt.Errorf("unknown field %.60q; the fields there are %s", path+unknown[0], strings.Join(names, ", "))
	}
	return nil
}

func describeType(t reflect.Type) string {
	if t == reflect.TypeFor[Points]() {
		return "a list of pairs [γ, v] of finite numbers"
	}
	switch t.Kind() {
	case reflect.Int, reflect.Int64:
		return "a whole number"
	case reflect.Float64:
		return "a finite number"
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		return "a list"
	default:
		return "an object"
	}
}
