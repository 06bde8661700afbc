package packed

import (
	"errors"
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/script/syntax"
)

func TestAFieldGivesItsScriptOrTheReason(t *testing.T) {
	const script = "def step(here, δ):\n    return here, 0  # a + b & c\n"
	longest, link := strings.Repeat("#", syntax.MaxLength), Pack(script)
	if url.QueryEscape(link) != link {
		t.Errorf("%s needs escapes", link)
	}
	for name, c := range map[string]struct {
		field, want string
		err         error
	}{
		"plain":             {script, script, nil},
		"packed":            {link, script, nil},
		"empty":             {Pack(""), "", nil},
		"posted":            {strings.ReplaceAll(script, "\n", "\r\n"), script, nil},
		"longest":           {Pack(longest), longest, nil},
		"longest, posted":   {Pack(strings.Repeat("\r\n", syntax.MaxLength)), strings.Repeat("\n", syntax.MaxLength), nil},
		"too long":          {longest + "#", "", ErrTooLong},
		"too long, packed":  {Pack(longest + "#"), "", ErrTooLong},
		"inflates too much": {Pack(strings.Repeat("\r\n", 1<<20)), "", ErrTooLong},
		"cut short":         {link[:len(link)/2], "", ErrDamaged},
		"not base64":        {"~a b!", "", ErrDamaged},
		"not text":          {Pack("\xff"), "", ErrDamaged},
	} {
		if got, err := Text(c.field); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s: got %.40q and %v", name, got, err)
		}
	}
}
