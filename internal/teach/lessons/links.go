package lessons

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"gradlab/internal/engine/sampler"
)

// resolveLink takes a path in gradlab, or another lesson's file. names are the lessons', in order.
func resolveLink(address string, names []string) (resolved string, lesson int, err error) {
	page, rest := address, ""
	if i := strings.IndexAny(address, "?#"); i >= 0 {
		page, rest = address[:i], address[i:]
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
		return "/lessons/" + name + rest, i + 1, nil
	}
	return "", 0, fmt.Errorf("there is no lesson %q to link to.%s", name, cmp.Or(suggest(name, names), " A link to another site begins with https://."))
}

var imageTypes = map[string]string{".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".webp": "webp", ".svg": "svg+xml"}

// image puts a file from the lesson's folder into the page itself, so that it works offline, and goes wherever its text does.
func (r *reader) image(address string) (string, error) {
	if strings.Contains(address, ":") || strings.HasPrefix(address, "/") {
		return "", errors.New("a page loads nothing from elsewhere. Put the image in the lessons' folder, and give its name there")
	}
	if unescaped, err := url.PathUnescape(address); err == nil {
		address = unescaped
	}
	kind, known := imageTypes[strings.ToLower(path.Ext(address))]
	if !known {
		return "", fmt.Errorf("%s is not a PNG, JPEG, GIF, WebP or SVG file", address)
	}
	data, err := r.read(path.Clean(address), mostImageBytes)
	return "data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(data), err
}
