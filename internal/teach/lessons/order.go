package lessons

import "slices"

// order returns the lessons' names. A lesson keeps the place of the first file of its name, unless its header puts it
// after or before another. Several beside the same one stay in their order.
func order(readers []*reader) (ordered []string) {
	var names []string
	latest := map[string]*reader{}
	for _, r := range readers {
		if latest[r.lesson.Name] == nil {
			names = append(names, r.lesson.Name)
		}
		latest[r.lesson.Name] = r
	}
	anchors := map[string]setting{}
	for _, name := range names {
		anchors[name] = latest[name].anchor(names)
	}
	// place adds the lessons on one side of another, each with its own neighbours.
	var place func(side, of string)
	place = func(side, of string) {
		for _, name := range names {
			if anchors[name].name == side && anchors[name].value == of {
				place("before", name)
				ordered = append(ordered, name)
				place("after", name)
			}
		}
	}
	place("", "")
	for _, name := range names {
		if a := anchors[name]; !slices.Contains(ordered, name) {
			latest[name].fail(a.line, "%s cannot come %s %s: the lessons' after and before lines go round in a circle.", name, a.name, a.value)
			ordered = append(ordered, name)
		}
	}
	return ordered
}

// anchor returns the header's after or before, if it has a good one.
func (r *reader) anchor(names []string) setting {
	s, isAfter := r.header["after"]
	if before, isBefore := r.header["before"]; isBefore && isAfter {
		r.fail(before.line, "a lesson takes after or before, and not both.")
	} else if isBefore {
		s = before
	}
	if s.value = (File{Name: s.value}).lessonName(); s.name != "" && !slices.Contains(names, s.value) {
		r.fail(s.line, "there is no lesson %q.%s", s.value, orList(s.value, names))
		return setting{}
	}
	return s
}
