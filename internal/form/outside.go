package form

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/engine"
	"gradlab/internal/plan"
)

// UploadField holds the id of an outside entry's waiting files.
func UploadField(key string) string { return "upload." + key }

// FilesField describes those files, for the form to show.
func FilesField(key string) string { return "files." + key }

// Brought is an outside entry whose draws are in files that have been uploaded.
type Brought struct {
	// Place is the entry's in the form's spec.
	Place  int
	Upload string
	// The costs are empty, or have one number for every chain or one for each.
	Seconds, Gradients []float64
}

// BroughtIn lists the form's entries that have files.
func BroughtIn(values url.Values) (all []Brought, err error) {
	r := &reader{values: values}
	for place, key := range values["sampler"] {
		if upload := values.Get(UploadField(key)); upload != "" && SamplerName(key) == engine.OutsideName {
			all = append(all, Brought{place, upload, r.costs("seconds." + key), r.costs("gradients." + key)})
		}
	}
	return all, r.err
}

// costs reads one number, whose thousands may be set apart, or a list.
func (r *reader) costs(field string) []float64 {
	text := strings.TrimSpace(r.values.Get(field))
	if strings.HasPrefix(field, "gradients.") { // 1,500 seconds may be one and a half
		text = ungrouped(text)
	}
	if one, err := strconv.ParseFloat(text, 64); err == nil {
		return []float64{one}
	}
	return r.numbers(field)
}

// TargetFields leaves out those of single entries, which have no part in the target.
func TargetFields(values url.Values) url.Values {
	fields := maps.Clone(values)
	maps.DeleteFunc(fields, func(name string, given []string) bool {
		return strings.Contains(name, ".") || slices.Equal(given, []string{""})
	})
	return fields
}

// WithOutside is the link to the form that adds an outside entry to a spec.
func WithOutside(spec plan.Spec) string {
	spec.Samplers = append(spec.Ours(), plan.SamplerSpec{Name: engine.OutsideName})
	values := Fields(spec)
	values.Set("pace", FullSpeed)
	return "/new?" + values.Encode() + "#" + engine.OutsideName
}

// WithUpload is the link to the form that races waiting files beside the default samplers. about describes the files.
func WithUpload(upload, about string) string {
	values := WithDefaults(nil)
	values.Add("sampler", engine.OutsideName)
	values.Set(UploadField(engine.OutsideName), upload)
	values.Set(FilesField(engine.OutsideName), about)
	return "/new?" + values.Encode()
}

// RefuseOutside is the error of a page whose races take no draws from other programs, or is nil.
func RefuseOutside(spec plan.Spec, page string) error {
	if !spec.HasOutside() {
		return nil
	}
	return plan.Mistake("samplers", "%s runs every sampler itself, so it takes no outside entry; enter that under New run", page)
}
