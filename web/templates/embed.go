package templates

import (
	"context"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"
)

// EmbedField in a page's query asks for one of its pictures alone, for another site to frame. Its value is the picture's
// name, or empty for the first.
const EmbedField = "embed"

// themeField sets the theme of an embedded picture. preferences.js reads it.
const themeField = "theme"

// pictureInfo describes a part of a page that works alone: one card or several, with their controls.
type pictureInfo struct {
	name, title string
	// kind is the name of the demo that it is a variant of. It asks for the first of those on the page.
	kind string
	// script is the module that runs it when it is alone.
	script string
	// path is that of the page to embed, with any query that is not a setting. Empty means the page that it is on.
	path string
	// together says that the buttons of its cards embed all of it.
	together bool
	// onlyByName keeps it from being the picture of a bare ?embed.
	onlyByName bool
	// kept says that it shows something from the store.
	kept bool
}

// embedding is the search of one page for the picture that its address asks for.
type embedding struct {
	address *url.URL
	// wanted is the name that the address has.
	wanted       string
	allowFraming func()
	// names has those of the pictures and the cards that the page has rendered so far.
	names []string
	// found is nil until the picture has been rendered into html.
	found *pictureInfo
	html  string
}

// fullPage is the path and query of the page that the picture is from.
func (e *embedding) fullPage() string {
	query := e.address.Query()
	query.Del(EmbedField)
	query.Del(themeField)
	// A path that began with two slashes would name another host.
	return (&url.URL{Path: "/" + strings.TrimLeft(e.address.Path, "/"), RawQuery: query.Encode()}).String()
}

type (
	embeddingKey struct{}
	pictureKey   struct{}
)

// WithEmbedding returns the context to render a page in whose query has EmbedField. allowFraming is called once it is
// known that the page holds a picture alone, or a plain notice in its place.
func WithEmbedding(ctx context.Context, address *url.URL, allowFraming func()) context.Context {
	return context.WithValue(ctx, embeddingKey{}, &embedding{address: address, wanted: address.Query().Get(EmbedField), allowFraming: allowFraming})
}

func embeddingOf(ctx context.Context) *embedding {
	e, _ := ctx.Value(embeddingKey{}).(*embedding)
	return e
}

func embedded(ctx context.Context) bool { return embeddingOf(ctx) != nil }

// pictureOf returns the one that is being rendered, or nil.
func pictureOf(ctx context.Context) *pictureInfo {
	p, _ := ctx.Value(pictureKey{}).(*pictureInfo)
	return p
}

// wrapper is a component that decides how its children are rendered.
func wrapper(render func(ctx context.Context, w io.Writer, children templ.Component) error) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		children := templ.GetChildren(ctx)
		return render(templ.ClearChildren(ctx), w, children)
	})
}

// page wraps a page's content. section is the navigation link that it belongs to, and script its module, if any.
//
// When embedded, it keeps one picture and discards the rest. So nothing that is outside a picture can be framed.
func page(title, section, script string) templ.Component {
	return wrapper(func(ctx context.Context, w io.Writer, content templ.Component) error {
		e := embeddingOf(ctx)
		if e == nil {
			return layout(title, section, script).Render(templ.WithChildren(ctx, content), w)
		}
		if err := content.Render(ctx, io.Discard); err != nil {
			return err
		}
		if e.names != nil {
			e.allowFraming()
		}
		if e.found == nil {
			return layout(title, "", "").Render(templ.WithChildren(ctx, noPicture(e.wanted, e.names)), w)
		}
		return layout(title, "", e.found.script).Render(templ.WithChildren(ctx, templ.Raw(e.html)), w)
	})
}

// picture marks its children as something that may be framed. When embedded, they must hold nothing that changes
// what the server keeps.
func picture(p pictureInfo) templ.Component {
	return wrapper(func(ctx context.Context, w io.Writer, children templ.Component) error {
		ctx = context.WithValue(ctx, pictureKey{}, &p)
		e := embeddingOf(ctx)
		if e == nil {
			return children.Render(ctx, w)
		} else if e.found != nil {
			return nil
		}
		first := len(e.names)
		e.names = append(e.names, p.name)
		html, err := HTML(ctx, children)
		if slices.Contains(e.names[first:], e.wanted) || e.wanted != "" && e.wanted == p.kind || e.wanted == "" && !p.onlyByName {
			e.found, e.html = &p, html
		}
		return err
	})
}

// cardPicture lets a card be asked for by its name. One that is in no larger picture shows stored runs, and is a
// picture by itself: its page and its socket are named like its files.
func cardPicture(c cardInfo) templ.Component {
	return wrapper(func(ctx context.Context, w io.Writer, figure templ.Component) error {
		e := embeddingOf(ctx)
		if pictureOf(ctx) != nil {
			if e != nil {
				e.names = append(e.names, c.name)
			}
			return figure.Render(ctx, w)
		}
		if e != nil {
			figure = following(c.files+"/ws?"+c.query, figure)
		}
		path := strings.TrimSuffix(strings.TrimPrefix(c.files, "/api")+"?"+c.query, "?")
		p := pictureInfo{name: c.name, script: "panels", path: path, onlyByName: c.onlyByName, kept: true}
		return picture(p).Render(templ.WithChildren(ctx, figure), w)
	})
}

// leftOut says that another card of its picture is embedded. It stays, hidden, for the sake of the picture's script.
func leftOut(ctx context.Context, c cardInfo) bool {
	e := embeddingOf(ctx)
	return e != nil && !slices.Contains([]string{"", pictureOf(ctx).name, pictureOf(ctx).kind, c.name}, e.wanted)
}

// embedAttributes tell embed/dialog.js what an embedButton embeds.
func embedAttributes(ctx context.Context, c *cardInfo) templ.Attributes {
	p := pictureOf(ctx)
	attributes := templ.Attributes{"data-embed": p.name, "data-title": p.title, "data-kept": p.kept, "data-large": c == nil}
	if c != nil && !p.together {
		attributes["data-embed"], attributes["data-title"] = c.name, strings.TrimPrefix(p.title+": "+c.title, ": ")
	}
	if p.path != "" {
		attributes["data-page"] = Link(p.path)
	}
	return attributes
}
