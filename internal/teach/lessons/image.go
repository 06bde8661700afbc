package lessons

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"
)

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
