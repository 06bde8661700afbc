package server

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/account"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

// tooLarge is the refusal of a file that is larger than the user may send.
func tooLarge(user account.User) error {
	if most := user.Quota.FileBytes; most > 0 {
		return account.OverQuota(fmt.Sprintf("the file is larger than the quota of %d MB", most/1e6))
	}
	return table.ErrTooLarge
}

// receiveFile takes a form's file or pasted text, or else the request's whole body. It adds the form's other fields
// to those of the query.
func receiveFile(r *http.Request) (store.Upload, url.Values, error) {
	fields, user := r.URL.Query(), userOf(r)
	file := store.Upload{ID: strings.ToLower(rand.Text()[:12]), Owner: user.ID, Account: user.Account, Name: cmp.Or(fields.Get("name"), "pasted.csv")}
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
	return file, fields, nil
}

// turnToRead waits until a student's file may be read, which takes many times its size in memory.
func (s *Server) turnToRead(file store.Upload) (done func()) {
	if (account.User{ID: file.Owner}).Teacher() {
		return func() {}
	}
	s.reading <- struct{}{}
	return func() { <-s.reading }
}

// preview returns as much as could be made of the file.
func (s *Server) preview(file store.Upload, fields url.Values) (p templates.Preview) {
	defer s.turnToRead(file)()
	p.FileName, p.Fields = file.Name, fields
	if p.Recipe, p.Problem = intake.RecipeOf(fields); p.Problem == nil {
		p.Table, p.Problem = table.Read(bytes.NewReader(file.Content), p.Recipe.Options)
	}
	if p.Problem == nil {
		p.Data, p.Recipe, p.Problem = intake.Build(p.Table, file.Name, p.Recipe)
	}
	return p
}
