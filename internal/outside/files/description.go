package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
)

// description is an entry's JSON file. Users keep these, so what it accepts may only grow.
type description struct {
	label              string
	files              []string
	seconds, gradients []float64
}

const (
	descriptionExample = `{"label": "mine", "files": ["draws.csv"], "seconds": 2.5, "gradients": 6000}`
	longestDescription = 1 << 20
)

// readFields returns those of the JSON object in a file.
func readFields(file File) (fields map[string]json.RawMessage, err error) {
	err = file.read(func(content io.Reader) error {
		text, err := io.ReadAll(io.LimitReader(content, longestDescription+1))
		if err != nil {
			return err
		}
		text = bytes.TrimPrefix(text, []byte("\ufeff"))
		err = json.Unmarshal(text, &fields)
		if syntax, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax && len(text) <= longestDescription {
			return fmt.Errorf("line %d is not valid JSON: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
		} else if err != nil {
			return errors.New("an entry is a short JSON object, such as " + descriptionExample)
		}
		return nil
	})
	return fields, err
}

func parseDescription(fields map[string]json.RawMessage) (d description, err error) {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		var want string
		switch value := fields[name]; name {
		case "label":
			want, err = "text", json.Unmarshal(value, &d.label)
		case "files":
			want, err = "a list of paths", oneOrList(value, &d.files)
		case "seconds":
			want, err = "a number, or a list with one for each chain", oneOrList(value, &d.seconds)
		case "gradients":
			want, err = "a number, or a list with one for each chain", oneOrList(value, &d.gradients)
		default:
			return d, fmt.Errorf("%.40q is not a field of an entry, which looks like %s", name, descriptionExample)
		}
		if err != nil {
			return d, fmt.Errorf("%q must be %s, not %.40s", name, want, bytes.Join(bytes.Fields(fields[name]), []byte(" ")))
		}
	}
	if len(d.files) == 0 || slices.Contains(d.files, "") {
		return d, errors.New(`"files" must list the files of draws, as in ` + descriptionExample)
	}
	if err := checkCost("seconds", d.seconds); err != nil {
		return d, err
	}
	return d, checkCost("gradients", d.gradients)
}

// oneOrList leaves the list empty for null.
func oneOrList[T any](value json.RawMessage, list *[]T) error {
	if string(value) == "null" {
		return nil
	}
	var items []*T
	if !bytes.HasPrefix(value, []byte("[")) {
		value = slices.Concat([]byte("["), value, []byte("]"))
	}
	if err := json.Unmarshal(value, &items); err != nil {
		return err
	}
	for _, item := range items {
		if item == nil {
			return errors.New("null in a list")
		}
		*list = append(*list, *item)
	}
	return nil
}

// readDescribed reads the entry of a JSON file. find returns the files that one of its paths stands for, with notes on the choice.
func (r Reader) readDescribed(file File, find func(path string) ([]File, []string, error)) (*Entry, error) {
	fields, err := readFields(file)
	if err != nil {
		return nil, err
	}
	inFile := func(err error) error { return fmt.Errorf("%s: %w", file.Name, err) }
	d, err := parseDescription(fields)
	if err != nil {
		return nil, inFile(err)
	}
	var files []File
	var notes []string
	for _, path := range d.files {
		found, said, err := find(path)
		if err != nil {
			return nil, inFile(err)
		}
		files, notes = append(files, found...), append(notes, said...)
	}
	e, err := r.readDraws(files)
	if err != nil {
		return nil, err
	}
	if err := e.SetCosts(d.seconds, d.gradients); err != nil {
		return nil, inFile(err)
	}
	e.Label, e.Name, e.Files, e.Notes = d.label, stem(file.Name), append(e.Files, file.Name), append(notes, e.Notes...)
	return e, nil
}
