package lessons

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/teach/prose"
)

// Pages are the first parts of the paths that a lesson may link to, beside the front page's.
var Pages = []string{"new", "runs", "compare", "data", "lessons", "samplers", "glossary", "challenge", "playground", "write", "sweep", "paper"}

// resolveLink takes a path in gradlab, another lesson's file, or a heading. names are the lessons', in order.
func resolveLink(address string, names []string) (resolved string, lesson int, err error) {
	page, rest := address, ""
	if i := strings.IndexAny(address, "?#"); i >= 0 {
		page, rest = address[:i], address[i:]
	}
	if page == "" {
		return toHeading(rest), 0, nil
	}
	if first, _, _ := strings.Cut(page[1:], "/"); page[0] == '/' && first != "" && !slices.Contains(Pages, first) {
		return "", 0, fmt.Errorf("gradlab has no page /%s to link to.%s", first, orList(first, Pages))
	}
	if name, ok := strings.CutPrefix(strings.TrimSuffix(page, "/"), "/samplers/"); ok {
		if _, found := sampler.Find(name); !found {
			var known []string
			for _, d := range sampler.All {
				known = append(known, d.Name)
			}
			return "", 0, fmt.Errorf("there is no sampler %q to link to.%s", name, suggest(name, known))
		}
	}
	name, isLesson := strings.CutPrefix(strings.TrimSuffix(page, "/"), "/lessons/")
	if !isLesson && strings.HasPrefix(page, "/") {
		return address, 0, nil
	}
	name = strings.TrimSuffix(strings.TrimPrefix(name, "./"), ".md")
	if i := slices.Index(names, name); i >= 0 {
		return "/lessons/" + name + toHeading(rest), i + 1, nil
	}
	return "", 0, fmt.Errorf("there is no lesson %q to link to.%s", name, cmp.Or(suggest(name, names), " A link to another site begins with https://."))
}

// headingPrefix keeps the headings' ids apart from the page's own.
const headingPrefix = "section-"

var (
	pagesOwnID = regexp.MustCompile(`^(start|question|experiment|answer|exercises|(section|demo|task|exercise)-.*)$`)
	heading    = regexp.MustCompile(`<h([1-6])>(.*)</h`)
	notOfID    = regexp.MustCompile(`<[^>]*>|&\w+;|[^\pL\d _-]`)
)

// toHeading has a link's fragment name a heading, unless it names a part that every lesson has.
func toHeading(queryAndFragment string) string {
	if query, id, found := strings.Cut(queryAndFragment, "#"); found && !pagesOwnID.MatchString(id) {
		return query + "#" + headingPrefix + id
	}
	return queryAndFragment
}

// anchored renders prose whose headings can be linked to, by the ids that GitHub would give them.
func (r *reader) anchored(p passage) prose.Text {
	text := r.text(p)
	text.HTML = heading.ReplaceAllStringFunc(text.HTML, func(whole string) string {
		match := heading.FindStringSubmatch(whole)
		id := strings.ReplaceAll(strings.ToLower(notOfID.ReplaceAllString(match[2], "")), " ", "-")
		if r.headings[id]++; r.headings[id] > 1 {
			id = fmt.Sprint(id, "-", r.headings[id]-1)
		}
		return fmt.Sprintf(`<h%s id="%s%s">%s</h`, match[1], headingPrefix, id, match[2])
	})
	return text
}
