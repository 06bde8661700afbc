package upload

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"

	"gradlab/internal/account"
	"gradlab/internal/outside/files"
	"gradlab/internal/store"
)

const mostDrawFiles = 128

// namedFile is one of the files of an upload.
type namedFile struct {
	name    string
	content []byte
}

// Draws takes one or more files of draws, as one upload.
func Draws(r *http.Request, user account.User) (store.Upload, error) {
	upload := newUpload(user)
	if r.ContentLength > MostRequestBytes(user) {
		return upload, tooLarge(user)
	}
	files, err := receiveDraws(r)
	if _, passed := errors.AsType[*http.MaxBytesError](err); passed {
		err = tooLarge(user)
	}
	if err == nil {
		upload.Name = files[0].name
		upload.Content, err = packFiles(files)
	}
	return upload, err
}

// receiveDraws takes the files of a form, of which there is at least one, or else the request's whole body.
func receiveDraws(r *http.Request) (files []namedFile, err error) {
	none := errors.New("choose one or more files of draws")
	parts, err := r.MultipartReader()
	if err != nil {
		content, err := io.ReadAll(r.Body)
		if len(content) == 0 {
			return nil, cmp.Or(err, none)
		}
		return []namedFile{{name: "draws.csv", content: content}}, err
	}
	for {
		part, err := parts.NextPart()
		switch {
		case errors.Is(err, io.EOF) && files == nil:
			return nil, none
		case errors.Is(err, io.EOF):
			return files, nil
		case err != nil:
			return nil, err
		case part.FileName() == "":
			continue
		case len(files) == mostDrawFiles:
			return nil, fmt.Errorf("there are more than the limit of %d files; put them in a zip", mostDrawFiles)
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return nil, err
		}
		files = append(files, namedFile{fmt.Sprintf("%.200s", part.FileName()), content})
	}
}

// packFiles makes the content of one upload: a single file as it is, or several as a tar.
func packFiles(files []namedFile) ([]byte, error) {
	if len(files) == 1 {
		return files[0].content, nil
	}
	const mostHeader = 4 << 10
	size := 0
	for _, file := range files {
		size += mostHeader + len(file.content)
	}
	packed := bytes.NewBuffer(make([]byte, 0, size))
	archive := tar.NewWriter(packed)
	for _, file := range files {
		if err := archive.WriteHeader(&tar.Header{Name: file.name, Size: int64(len(file.content))}); err != nil {
			return nil, fmt.Errorf("%.60q cannot be the name of a file", file.name)
		}
		if _, err := archive.Write(file.content); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}

// EachFile reads the files of an upload of Draws. An error begins with the name of its file.
func EachFile(upload store.Upload, read func(name string, file io.Reader) error) error {
	readNamed := func(name string, file io.Reader) error {
		if err := read(name, file); err != nil {
			return fmt.Errorf("%.200s: %w", name, err)
		}
		return nil
	}
	archive := tar.NewReader(bytes.NewReader(upload.Content))
	header, err := archive.Next()
	if err != nil {
		return readNamed(upload.Name, bytes.NewReader(upload.Content))
	}
	// A user's own tar may have sparse files, which claim more bytes than it holds.
	for left := int64(len(upload.Content)); err == nil; header, err = archive.Next() {
		left -= header.Size
		if left < 0 {
			return fmt.Errorf("%s: this tar file is sparse or damaged; unpack it first", upload.Name)
		}
		if header.FileInfo().IsDir() {
			continue
		}
		if err := readNamed(header.Name, archive); err != nil {
			return err
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s: %w", upload.Name, err)
}

// Files lists the files of an upload of Draws, for a reader that opens each more than once.
func Files(upload store.Upload) (list []files.File, err error) {
	err = EachFile(upload, func(name string, file io.Reader) error {
		content, err := io.ReadAll(file)
		list = append(list, files.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }})
		return err
	})
	return list, err
}
