package server

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/datasets/table"
	"gradlab/internal/store"
)

// tooLarge is the refusal of a file that is larger than the user may send.
func tooLarge(user account.User) error {
	if most := user.Quota.FileBytes; most > 0 {
		return account.OverQuota(fmt.Sprintf("the file is larger than the quota of %d MB", most/1e6))
	}
	return table.ErrTooLarge
}

func newUpload(user account.User) store.Upload {
	return store.Upload{ID: strings.ToLower(rand.Text()[:12]), Owner: user.ID, Account: user.Account}
}

// waitingUpload finds the user's upload that the address names. If it cannot, it has answered the request:
// with the message, if the upload is gone.
func (s *Server) waitingUpload(w http.ResponseWriter, r *http.Request, message string) (upload store.Upload, found bool) {
	upload, err := s.store.Upload(chi.URLParam(r, "upload"), userOf(r).ID)
	if errors.Is(err, store.ErrNotFound) {
		refuse(w, r, http.StatusNotFound, message)
	} else if err != nil {
		fail(w, r, err)
	}
	return upload, err == nil
}

// receiveFile takes a form's file or pasted text, or else the request's whole body. It adds the form's other fields
// to those of the query.
func receiveFile(r *http.Request) (store.Upload, url.Values, error) {
	fields, user := r.URL.Query(), userOf(r)
	file := newUpload(user)
	file.Name = cmp.Or(fields.Get("name"), "pasted.csv")
	if r.ContentLength > uploadLimit(user) {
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
		case part.FormName() == covarianceField && len(content) > 0:
			fields.Set(covarianceField, string(content))
			fields.Set(covarianceNameField, part.FileName())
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

// fileRoom bounds the bytes of the files that requests hold, with as much again for the teacher's.
const fileRoom = 128 << 20

// holdsFile makes a request wait until there is room for the file that it sends, or that it reads from the store.
func (s *Server) holdsFile(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		room, bytes := s.studentFiles, uploadLimit(userOf(r))
		if userOf(r).Teacher() {
			room = s.teacherFiles
		}
		if stored := chi.URLParam(r, "upload") != ""; !stored && r.ContentLength >= 0 {
			bytes = min(bytes, r.ContentLength)
		}
		if err := room.Acquire(r.Context(), bytes); err != nil {
			fail(w, r, err)
			return
		}
		defer room.Release(bytes)
		next.ServeHTTP(w, r)
	})
}
