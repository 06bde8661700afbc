package format

import (
	"bytes"
	"database/sql"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"testing"

	_ "modernc.org/sqlite"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// encoder and decoder turn the functions for a stream into those for bytes.
func encoder[T any](write func(io.Writer, T) error) func(T) ([]byte, error) {
	return func(value T) ([]byte, error) {
		var content bytes.Buffer
		err := write(&content, value)
		return content.Bytes(), err
	}
}

func decoder[T any](read func(io.Reader, int) (T, error)) func([]byte) (T, error) {
	return func(content []byte) (T, error) { return read(bytes.NewReader(content), len(content)) }
}

var (
	encodeDataset, decodeDataset = encoder(WriteDataset), decoder(ReadDataset)
	encodePrior, decodePrior     = encoder(WritePrior), decoder(ReadPrior)
)

func checkTags(t *testing.T, of reflect.Type) {
	switch of.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		checkTags(t, of.Elem())
	case reflect.Struct:
		if of.PkgPath() != reflect.TypeFor[Chain]().PkgPath() {
			t.Errorf("%s belongs to another package, so a rename there would change the format", of)
		}
		if of.Implements(reflect.TypeFor[interface{ MarshalBinary() ([]byte, error) }]()) {
			return
		}
		for field := range of.Fields() {
			if !field.Anonymous && field.Tag.Get("cbor") == "" {
				t.Errorf("%s.%s has no tag", of, field.Name)
			}
			checkTags(t, field.Type)
		}
	}
}

func TestNoGoNameIsPartOfTheFormat(t *testing.T) {
	for _, value := range []any{dataset{}, prior{}, checkpoint[Chain]{}, chainOfFormat2{}} {
		checkTags(t, reflect.TypeOf(value))
	}
}

// fill gives every exported field a value of its own, so that one that a conversion drops or swaps is noticed.
func fill(v reflect.Value, next *int) {
	*next++
	if v.Type() == reflect.TypeFor[linalg.Dense]() {
		v.Set(reflect.ValueOf(testkit.Line(float64(*next), 1)))
		return
	}
	if v.Type() == reflect.TypeFor[model.Terms]() {
		terms := model.Terms{{Kernel: model.Linear}, {Kernel: model.Periodic, Period: 0.5, Along: *next}}
		for i := range terms {
			for _, field := range []any{&terms[i].Lengthscale, &terms[i].Lengthscales, &terms[i].Variance} {
				fill(reflect.ValueOf(field).Elem(), next)
			}
		}
		v.Set(reflect.ValueOf(terms))
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			// A provisional model and a second file's columns are never stored, and a data set's label is in the library's row.
			inLibrary := v.Type() == reflect.TypeFor[datasets.Info]() && field.Name == "Label"
			if field.IsExported() && field.Name != "Provisional" && field.Name != "Written" && !inLibrary {
				fill(value, next)
			}
		}
		if asked, is := v.Addr().Interface().(*datasets.Constraints); is { // its terms have only numbers
			for i, term := range asked.Terms {
				asked.Terms[i] = model.Term{Lengthscale: term.Lengthscale, Lengthscales: term.Lengthscales, Variance: term.Variance}
			}
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case reflect.Array:
		fill(v.Index(0), next)
	case reflect.Map:
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		fill(key, next)
		fill(value, next)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, value)
	case reflect.String:
		v.SetString(strconv.Itoa(*next))
	case reflect.Bool:
		v.SetBool(true)
	default:
		v.Set(reflect.ValueOf(*next).Convert(v.Type()))
	}
}

func checkRoundTrip[T any](t *testing.T, encode func(T) ([]byte, error), decode func([]byte) (T, error)) {
	var value T
	fill(reflect.ValueOf(&value).Elem(), new(int))
	if back := testkit.Must(decode(testkit.Must(encode(value))(t)))(t); !reflect.DeepEqual(back, value) {
		t.Errorf("a field is lost on the way:\n%+v\n%+v", value, back)
	}
}

func TestEveryFieldOfTheProgramsTypesIsStored(t *testing.T) {
	checkRoundTrip(t, EncodeInfo, DecodeInfo)
	checkRoundTrip(t, encodeDataset, decodeDataset)
	checkRoundTrip(t, EncodeCheckpoint, DecodeCheckpoint)
}

func rewritten[T any](t *testing.T, content []byte, decode func([]byte) (T, error), encode func(T) ([]byte, error)) []byte {
	return testkit.Must(encode(testkit.Must(decode(content))(t)))(t)
}

// Runs are on the same rows when their parts have the same hash, so old and new runs can be compared only if this holds.
func TestTheFirstFormatsPartsAreWrittenAgainByteForByte(t *testing.T) {
	dir := t.TempDir()
	testkit.Must(0, os.CopyFS(dir, os.DirFS(filepath.Join(testkit.Root(), "internal/server/testdata/store-1"))))(t)
	db := testkit.Must(sql.Open("sqlite", filepath.Join(dir, "gradlab.db")))(t)
	defer db.Close()
	rows := testkit.Must(db.Query(`SELECT DISTINCT data.content, prior.content FROM runs JOIN parts AS data ON data.key = runs.data JOIN parts AS prior ON prior.key = runs.prior`))(t)
	defer rows.Close()
	count := 0
	for ; rows.Next(); count++ {
		var data, prior []byte
		testkit.Must(0, rows.Scan(&data, &prior))(t)
		if !bytes.Equal(rewritten(t, data, decodeDataset, encodeDataset), data) || !bytes.Equal(rewritten(t, prior, decodePrior, encodePrior), prior) {
			t.Error("a part's bytes have changed")
		}
	}
	if count != 2 {
		t.Errorf("%d pairs of parts were read: %v", count, rows.Err())
	}
}
