package cli

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/alecthomas/kong"

	"gradlab/internal/engine/model"
)

// parameterFlags has a flag for each parameter that a likelihood declares. kong reads flags from a struct, so that
// struct is made here, at run time.
type parameterFlags struct{ kong.Plugins }

func newParameterFlags() parameterFlags {
	var fields []reflect.StructField
	for i, p := range model.AllParameters() {
		tag := fmt.Sprintf(`name:%q group:"Model" help:%q placeholder:%q`, strings.ReplaceAll(p.Name, "_", "-"), p.Help, cmp.Or(p.Placeholder, "V"))
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("Parameter", i), Type: reflect.TypeFor[*float64](), Tag: reflect.StructTag(tag)})
	}
	return parameterFlags{kong.Plugins{reflect.New(reflect.StructOf(fields)).Interface()}}
}

// given returns the values of the flags that were given, by their parameters' names.
func (f parameterFlags) given() map[string]float64 {
	values, flags := map[string]float64{}, reflect.ValueOf(f.Plugins[0]).Elem()
	for i, p := range model.AllParameters() {
		if value := flags.Field(i).Interface().(*float64); value != nil {
			values[p.Name] = *value
		}
	}
	return values
}
