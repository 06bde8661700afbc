package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// File is a path, with the flag that gave it. One with an empty path is passed over.
type File struct{ Flag, Path string }

func (f File) refuse(reason error) error { return fmt.Errorf("%s %s: %w", f.Flag, f.Path, reason) }

// Plan is all that a command will read and write.
type Plan struct {
	Inputs, Outputs []File
	// ReadsStdin is the flag that reads standard input, if one does.
	ReadsStdin string
	// Folder is made if it is missing.
	Folder File
}

// Prepare makes the plan's folder, and checks that every output can be written and replaces no other file of the plan.
// A refusal leaves nothing behind. When the command ends, tidy removes the new folders that are still empty.
func (p Plan) Prepare() (tidy func(), err error) {
	made, err := makeFolder(p.Folder.Path)
	if err != nil {
		err = p.Folder.refuse(err)
	} else {
		err = p.check()
	}
	if err != nil {
		removeEmpty(made)
		return nil, err
	}
	return func() { removeEmpty(made) }, nil
}

func (p Plan) check() error {
	c := &checker{}
	defer c.removeScratch()
	for _, input := range p.Inputs {
		if info, err := os.Stat(input.Path); err == nil {
			c.claimInput(input.Flag, info)
		}
	}
	if info, err := os.Stdin.Stat(); err == nil && p.ReadsStdin != "" {
		c.claimInput(p.ReadsStdin, info)
	}
	for _, output := range p.Outputs {
		if output.Path == "" {
			continue
		}
		if err := c.claimOutput(output); err != nil {
			return output.refuse(err)
		}
	}
	return nil
}

// checker knows files by their identity, so that no link or spelling of a path hides one.
type checker struct {
	claims  []claim
	scratch []scratchFolder
}

// claim is a file that is taken, with what to tell a later output that wants it.
type claim struct {
	info    fs.FileInfo
	refusal string
}

// scratchFolder is a temporary folder inside one that is written to. New files are tried out in it, so the file system
// itself says whether it takes a name, and whether two names, such as p.csv and P.csv, are one file.
type scratchFolder struct {
	parent fs.FileInfo
	path   string
}

func (c *checker) claimInput(flag string, info fs.FileInfo) {
	if info.Mode().IsRegular() {
		c.claims = append(c.claims, claim{info, "it would overwrite the file that " + flag + " reads"})
	}
}

func (c *checker) claimOutput(output File) error {
	t, err := find(output.Path)
	if err != nil {
		return err
	}
	identity, taken := t.info, false
	if identity == nil {
		if identity, taken, err = c.tryOut(t); err != nil {
			return err
		}
	}
	for _, earlier := range c.claims {
		if os.SameFile(earlier.info, identity) {
			return errors.New(earlier.refusal)
		}
	}
	if taken { // on a file system that gives each spelling an identity of its own
		return errors.New("on this disk it is the same file as another output")
	}
	if shared := identity.Mode()&fs.ModeCharDevice != 0; !shared { // a terminal or /dev/null takes any number
		c.claims = append(c.claims, claim{identity, fmt.Sprintf("it is the same file as %s, which %s writes", output.Path, output.Flag)})
	}
	return c.checkExisting(t)
}

// checkExisting says what keeps a file that is there from being written.
func (c *checker) checkExisting(t target) error {
	switch printedTo := t.standardStream() != nil; {
	case t.info == nil, printedTo && t.isStream():
		return nil
	case printedTo:
		return errors.New("what this command prints goes to the same file")
	case t.info.Mode()&fs.ModeSocket != 0:
		return errors.New("it is a socket")
	}
	if err := checkWritable(t); err != nil || t.isStream() {
		return err
	}
	_, err := c.scratchIn(t.folder) // its replacement is written beside it
	return err
}

func checkWritable(t target) error {
	// The mode counts even for root, who may write anything.
	if t.info.Mode().Perm()&0o222 == 0 || !mayWrite(t.path()) {
		return errors.New("it is read-only, or locked")
	}
	return nil
}

// tryOut makes a new file in a scratch folder, unless an earlier output has taken its name there.
func (c *checker) tryOut(t target) (info fs.FileInfo, taken bool, err error) {
	if t.isDescriptor() {
		return nil, false, errors.New("that descriptor is not open")
	}
	folder, err := c.scratchIn(t.folder)
	if err != nil {
		return nil, false, err
	}
	path := filepath.Join(folder, t.name)
	if info, err := os.Stat(path); err == nil {
		return info, true, nil
	}
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		return nil, false, cause(err)
	}
	info, err = os.Stat(path)
	return info, false, cause(err)
}

func (c *checker) scratchIn(folder string) (string, error) {
	parent, err := os.Stat(folder)
	if err != nil {
		return "", cause(err)
	}
	for _, made := range c.scratch {
		if os.SameFile(made.parent, parent) {
			return made.path, nil
		}
	}
	path, err := os.MkdirTemp(folder, temporaryPrefix)
	if err != nil {
		return "", fmt.Errorf("its folder cannot be written to: %w", cause(err))
	}
	c.scratch = append(c.scratch, scratchFolder{parent, path})
	return path, nil
}

func (c *checker) removeScratch() {
	for _, made := range c.scratch {
		_ = os.RemoveAll(made.path)
	}
}
