package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/script"
	"gradlab/internal/script/syntax"
)

// isScript tells a script's file from the name of something built in.
func isScript(name string) bool { return strings.EqualFold(filepath.Ext(name), ".py") }

// readScript reads no more of a file than a script may have.
func readScript(path string) (source string, err error) {
	err = readFile(path, func(file io.Reader) error {
		text, err := io.ReadAll(io.LimitReader(file, syntax.MaxLength+1))
		switch source = string(text); {
		case err != nil:
			return errors.Unwrap(err) // without the path
		case len(text) > syntax.MaxLength:
			return fmt.Errorf("it is too long: a script has at most %s bytes", num.Count(syntax.MaxLength))
		case !utf8.Valid(text) || bytes.IndexByte(text, 0) >= 0:
			return errors.New("it is not plain text; save the script as UTF-8")
		}
		return nil
	})
	return source, err
}

// entriesOf makes an entry of each name or script's file.
func entriesOf(names []string) (entries []plan.SamplerSpec, err error) {
	var ours, labels []string
	for _, name := range names {
		if name = strings.TrimSpace(name); !isScript(name) {
			ours = append(ours, name)
		}
	}
	for _, name := range names {
		entry := plan.SamplerSpec{Name: strings.TrimSpace(name)}
		switch {
		case entry.Name == script.Name:
			return nil, errors.New("--samplers: give a script as its file, such as barker.py")
		case isScript(entry.Name):
			if entry, err = scriptEntry(entry.Name, ours, labels); err != nil {
				return nil, err
			}
			labels = append(labels, entry.Label)
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// scriptEntry labels barker.py as barker. Beside our own mgrad, mgrad.py keeps its extension.
func scriptEntry(path string, ours, labels []string) (plan.SamplerSpec, error) {
	source, err := readScript(path)
	if err != nil {
		return plan.SamplerSpec{}, err
	}
	if _, err := script.Compile(source); err != nil {
		return plan.SamplerSpec{}, fmt.Errorf("%s: %w", path, err)
	}
	label := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if slices.Contains(ours, strings.ToLower(label)) {
		label = filepath.Base(path)
	}
	return plan.SamplerSpec{Name: script.Name, Label: plan.FreeLabel(label, slices.Concat(ours, labels)), Source: source}, nil
}

// passedChecks has a sentence if any script has passed its check.
func passedChecks(result *analysis.Result) []string {
	var labels []string
	for _, s := range result.Samplers {
		if s.Name == script.Name && s.Exact != nil && *s.Exact {
			labels = append(labels, s.Label)
		}
	}
	if labels == nil {
		return nil
	}
	return []string{"The check found no fault in " + phrase.Or(labels) + "."}
}

// failuresOf is nil unless some script could not go on.
func failuresOf(result *analysis.Result) (err error) {
	for _, s := range result.Samplers {
		if s.Error != "" {
			err = errors.Join(err, fmt.Errorf("%s stopped at %s", s.Label, s.Error))
		}
	}
	return err
}

// expectFailureOf is nil unless the likelihood's expected(x) failed at the draws that files come from.
func expectFailureOf(run *analysis.Analysis, result *analysis.Result) error {
	if err := run.Find(result.FilesFrom).Fit().ExpectFailure(); err != nil {
		return plan.MistakeInSource(err)
	}
	return nil
}
