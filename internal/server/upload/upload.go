// Package upload receives the files that a request sends, within its user's quota.
package upload

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

// mostOnSite is what a phone has the memory to read.
const mostOnSite = 10e6

// MostFileBytes is the size of the largest file that a user may send.
func MostFileBytes(user account.User) int {
	if templates.OnSite {
		return mostOnSite
	}
	return cmp.Or(user.Quota.FileBytes, table.MaxBytes)
}

// MostRequestBytes leaves room for a form around the largest file.
func MostRequestBytes(user account.User) int64 { return int64(MostFileBytes(user)) + 1<<16 }

// The fields of a user's own covariance that is sent along with a table: its content, and its file's name.
const (
	CovarianceField     = "covariance"
	CovarianceNameField = "covariance_name"
)

// tooLarge is the refusal of a file that is larger than the user may send.
func tooLarge(user account.User) error {
	if templates.OnSite {
		return errors.New("the file is too large: " + phrase.Limit(fmt.Sprintf("%g MB", mostOnSite/1e6), "use fewer rows or columns"))
	}
	if most := user.Quota.FileBytes; most > 0 {
		return account.OverQuota(fmt.Sprintf("the file is larger than the quota of %d MB", most/1e6))
	}
	return table.ErrTooLarge
}

func newUpload(user account.User) store.Upload {
	return store.Upload{ID: strings.ToLower(rand.Text()[:12]), Owner: user.ID, Account: user.Account}
}

// Table takes a form's file or pasted text, or else the request's whole body. It adds the form's other fields
// to those of the query.
func Table(r *http.Request, user account.User) (store.Upload, url.Values, error) {
	fields, file := r.URL.Query(), newUpload(user)
	file.Name = cmp.Or(fields.Get("name"), "pasted.csv")
	if r.ContentLength > MostRequestBytes(user) {
		return file, fields, tooLarge(user)
	}
	parts, err := r.MultipartReader()
	if err != nil {
		file.Content, err = io.ReadAll(r.Body)
	}
	for parts != nil && err == nil {
		part, next := parts.NextPart()
		if err = next; err != nil {
			break
		}
		var content []byte
		switch content, err = io.ReadAll(part); {
		case part.FormName() == CovarianceField && len(content) > 0:
			fields.Set(CovarianceField, string(content))
			fields.Set(CovarianceNameField, part.FileName())
		case part.FileName() != "":
			file.Name, file.Content = part.FileName(), content
		case part.FormName() == "pasted" && len(file.Content) == 0:
			file.Content = content
		case len(content) > 0:
			fields.Add(part.FormName(), string(content))
		}
	}
	if _, passed := errors.AsType[*http.MaxBytesError](err); passed {
		return file, fields, tooLarge(user)
	} else if err != nil && !errors.Is(err, io.EOF) {
		return file, fields, err
	}
	_, _ = io.Copy(io.Discard, r.Body) // only after its end does the server notice that the sender has gone
	return file, fields, nil
}
