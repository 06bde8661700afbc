package cli

import (
	"errors"
	"reflect"

	"github.com/alecthomas/kong"

	"gradlab/internal/datasets/intake"
)

// exactNames lets a flag carry any name of a file or a column.
func exactNames(parser *kong.Kong) error {
	return errors.Join(
		kong.KindMapper(reflect.String, kong.MapperFunc(decodeString)).Apply(parser),
		kong.NamedMapper("columns", kong.MapperFunc(decodeColumns)).Apply(parser))
}

// decodeString keeps every byte. kong's own decoder goes through JSON, which spoils a file's name that is not UTF-8.
func decodeString(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("string")
	if err != nil {
		return err
	} else if token.IsEOL() {
		return errors.New("needs a value")
	}
	target.SetString(token.String())
	return nil
}

// decodeColumns adds to a list of columns' names. kong's own lists cannot hold a backslash before a comma.
func decodeColumns(ctx *kong.DecodeContext, target reflect.Value) error {
	var list string
	if err := decodeString(ctx, reflect.ValueOf(&list).Elem()); err != nil {
		return err
	}
	target.Set(reflect.AppendSlice(target, reflect.ValueOf(intake.SplitNames(list))))
	return nil
}
