package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"math"
	"os"
	"syscall/js"
)

// databaseFile is the path of one, as a driver.Connector. Its other end is js/site/keeper-sqlite.js.
type databaseFile string

func (f databaseFile) Driver() driver.Driver { return nil }

func (f databaseFile) Connect(context.Context) (driver.Conn, error) {
	c := &connection{path: string(f)}
	return c, c.load()
}

// connection is also its one transaction. It saves the whole database at each commit, and nothing outside a transaction.
type connection struct {
	path     string
	database js.Value
}

// catch turns what JavaScript throws into an error.
func catch(call func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			thrown, ok := cause.(js.Error)
			if !ok {
				panic(cause)
			}
			err = thrown
		}
	}()
	call()
	return nil
}

func (c *connection) load() error {
	content, err := os.ReadFile(c.path)
	if err != nil {
		return err
	}
	return catch(func() { c.database = js.Global().Get("SQLite").New(toJS(content)) })
}

func (c *connection) Close() error { return catch(func() { c.database.Call("close") }) }

func (c *connection) Prepare(string) (driver.Stmt, error) { return nil, errors.ErrUnsupported }

func (c *connection) QueryContext(_ context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	values := make([]any, len(args))
	for i, arg := range args {
		values[i] = toJS(arg.Value)
	}
	var found foundRows
	return &found, catch(func() { found.table = c.database.Call("run", query, values) })
}

func (c *connection) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	_, err := c.QueryContext(ctx, query, args)
	return driver.ResultNoRows, err
}

func (c *connection) run(statement string) error {
	_, err := c.ExecContext(context.Background(), statement, nil)
	return err
}

func (c *connection) Begin() (driver.Tx, error) { return c, c.run(`BEGIN`) }

func (c *connection) Rollback() error { return c.run(`ROLLBACK`) }

// Commit goes back to the file if it cannot replace it.
func (c *connection) Commit() error {
	var content []byte
	err := c.run(`COMMIT`)
	if err == nil {
		err = catch(func() { content = bytesOf(c.database.Call("file")) })
	}
	if err == nil {
		err = writeWhole(c.path, content)
	}
	if err != nil {
		return errors.Join(err, c.Close(), c.load())
	}
	return nil
}

// writeWhole needs no sync, since a browser's file is saved in the step that renames it.
func writeWhole(path string, content []byte) error {
	err := os.WriteFile(path+unfinishedSuffix, content, 0o600)
	if err == nil {
		err = os.Rename(path+unfinishedSuffix, path)
	}
	if err != nil {
		_ = os.Remove(path + unfinishedSuffix) // it is only in memory
	}
	return err
}

type foundRows struct {
	table js.Value
	read  int
}

func (r *foundRows) Close() error { return nil }

func (r *foundRows) Columns() []string {
	columns := r.table.Get("columns")
	names := make([]string, columns.Length())
	for i := range names {
		names[i] = columns.Index(i).String()
	}
	return names
}

func (r *foundRows) Next(into []driver.Value) error {
	row := r.table.Get("values").Index(r.read)
	if row.IsUndefined() {
		return io.EOF
	}
	r.read++
	for i := range into {
		into[i] = fromJS(row.Index(i))
	}
	return nil
}

func toJS(value driver.Value) any {
	content, isBlob := value.([]byte)
	if !isBlob {
		return value
	}
	array := js.Global().Get("Uint8Array").New(len(content))
	js.CopyBytesToJS(array, content)
	return array
}

// fromJS gives a whole number as an integer, which can be scanned into either kind.
func fromJS(value js.Value) driver.Value {
	switch value.Type() {
	case js.TypeString:
		return value.String()
	case js.TypeObject:
		return bytesOf(value)
	case js.TypeNumber:
		if x := value.Float(); x != math.Trunc(x) || math.Abs(x) > 1<<53 {
			return x
		}
		return int64(value.Float())
	default:
		return nil
	}
}

func bytesOf(array js.Value) []byte {
	content := make([]byte, array.Length())
	js.CopyBytesToGo(content, array)
	return content
}
