package store

import "errors"

// Settings are named values.
type Settings interface {
	Setting(name, initial string) (string, error)
	SetSetting(name, value string) error
}

// Setting returns a value. If there was none, the initial one is kept and returned.
func (s *Folder) Setting(name, initial string) (string, error) {
	value, err := readOne[string](s, `SELECT value FROM settings WHERE name = ?`, name)
	if errors.Is(err, ErrNotFound) {
		return initial, s.SetSetting(name, initial)
	}
	return value, err
}

// SetSetting replaces a value, even on a full disk.
func (s *Folder) SetSetting(name, value string) error {
	return s.writeEvenIfFull(statement(`REPLACE INTO settings VALUES (?, ?)`, name, value))
}

// SetLargeSetting replaces a value that is too large for the reserve, so a full disk refuses it.
func (s *Folder) SetLargeSetting(name, value string) error {
	return s.write(statement(`REPLACE INTO settings VALUES (?, ?)`, name, value))
}
