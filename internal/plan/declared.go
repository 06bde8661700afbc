package plan

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"reflect"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/jsonobject"
)

// Likelihoods and samplers declare fields of their own. A spec holds those in a map, and this file gives them their
// place in its JSON.

// declaredField is one such field, with the type that it has in JSON.
type declaredField struct {
	name string
	kind reflect.Type
}

// hasDeclaredFields is a struct whose map, tagged json:"-", stands for these fields.
type hasDeclaredFields interface{ declaredFields() []declaredField }

func (ModelSpec) declaredFields() (fields []declaredField) {
	for _, p := range model.AllParameters() {
		fields = append(fields, declaredField{p.Name, reflect.TypeFor[float64]()})
	}
	return append(fields, declaredField{"parameters", reflect.TypeFor[map[string]float64]()})
}

// namedParameters is the field that holds parameters of any name.
type namedParameters struct {
	Parameters map[string]float64 `json:"parameters"`
}

func (SamplerSpec) declaredFields() (fields []declaredField) {
	for _, s := range sampler.AllSettings() {
		kind := reflect.TypeFor[float64]()
		if s.Choices != nil {
			kind = reflect.TypeFor[string]()
		} else if s.Whole {
			kind = reflect.TypeFor[int]()
		}
		fields = append(fields, declaredField{s.Name, kind})
	}
	return fields
}

// These have the fixed fields alone, and none of the methods.
type (
	plainModel   ModelSpec
	plainSampler SamplerSpec
)

// MarshalJSON implements json.Marshaler.
func (s SamplerSpec) MarshalJSON() ([]byte, error) {
	return jsonobject.Join(plainSampler(s), s.Settings)
}

// UnmarshalJSON implements json.Unmarshaler.
func (m *ModelSpec) UnmarshalJSON(text []byte) error {
	fields, err := unmarshalWithDeclared[any](text, (*plainModel)(m), m.declaredFields())
	named, _ := fields["parameters"].(map[string]any)
	m.Parameters = nil
	for _, values := range []map[string]any{fields, named} {
		for name, value := range values {
			if number, is := value.(float64); is {
				m.SetParameter(name, &number)
			}
		}
	}
	return err
}

// UnmarshalJSON implements json.Unmarshaler.
func (s *SamplerSpec) UnmarshalJSON(text []byte) (err error) {
	s.Settings, err = unmarshalWithDeclared[any](text, (*plainSampler)(s), s.declaredFields())
	return err
}

// unmarshalWithDeclared fills the fixed fields, and returns the declared ones. Null and "" count as left out.
func unmarshalWithDeclared[V any](text []byte, fixed any, declared []declaredField) (values map[string]V, err error) {
	var given map[string]json.RawMessage
	if err := cmp.Or(json.Unmarshal(text, fixed), json.Unmarshal(text, &given)); err != nil {
		return nil, err
	}
	for _, field := range declared {
		raw := given[field.name]
		if raw == nil || string(raw) == "null" {
			continue
		}
		err := json.Unmarshal(raw, reflect.New(field.kind).Interface())
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			mismatch.Field = field.name
		}
		var value V
		if err := cmp.Or(err, json.Unmarshal(raw, &value)); err != nil {
			return nil, err
		}
		if string(raw) != `""` {
			values = with(values, field.name, value)
		}
	}
	return values, nil
}

// with returns a copy of a map that has one more value.
func with[V any](values map[string]V, name string, value V) map[string]V {
	changed := map[string]V{}
	maps.Copy(changed, values)
	changed[name] = value
	return changed
}

// SetParameter gives the likelihood's parameter a value, unless that is nil.
func (m *ModelSpec) SetParameter(name string, value *float64) {
	if value != nil {
		m.Parameters = with(m.Parameters, name, *value)
	}
}

// SetSetting gives a sampler's setting a value: a float64 or a string.
func (s *SamplerSpec) SetSetting(name string, value any) { s.Settings = with(s.Settings, name, value) }
