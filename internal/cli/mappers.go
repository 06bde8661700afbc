package cli

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/alecthomas/kong"

	"gradlab/internal/datasets/intake"
	"gradlab/internal/form"
)

// mappers let a flag carry any name of a file or a column, and a share as a percentage.
func mappers(parser *kong.Kong) error {
	return errors.Join(
		kong.KindMapper(reflect.String, kong.MapperFunc(decodeString)).Apply(parser),
		kong.NamedMapper("columns", kong.MapperFunc(decodeColumns)).Apply(parser),
		kong.NamedMapper("share", kong.MapperFunc(decodeShare)).Apply(parser))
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

// decodeShare sets a number, or a pointer to one.
func decodeShare(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := decodeString(ctx, reflect.ValueOf(&text).Elem()); err != nil {
		return err
	}
	share, err := form.ParseShare(text)
	if err != nil {
		return fmt.Errorf("takes a share, as 0.55 or 55%%, not %.40q", text)
	}
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.ValueOf(&share))
	} else {
		target.SetFloat(share)
	}
	return nil
}
