// Package safefile writes files on a shared drive without losing anything.
//
// A file is written in full under a temporary name in its own folder, synced, and only then renamed, so a
// reader sees the old file or the new one, never a part. The rename is made lasting where the system allows.
//
// A workbook is sealed as it is saved. A file with an intact seal is ours and untouched, and is the only kind
// that Save replaces; any other is kept under another name.
package safefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Saved says where a workbook went.
type Saved struct {
	Path     string   // of the new workbook
	Diverted bool     // the name asked for could not be had, and still holds the older file
	Notices  []string // sentences for the user, if a name differs from what they expect, or is too long
}

// Save seals the workbook that write produces and puts it at path. Whatever is there and is not an untouched
// workbook of ours is first copied to another name. If it cannot be replaced, as when it is open in Excel, the
// new workbook gets another name instead. After an error, the folder is as it was.
func Save(ctx context.Context, path string, write func(io.Writer) error) (Saved, error) {
	return system.save(ctx, path, write)
}

// Keep says where the file that a save replaces is copied to first. With no Label, only one that is not an untouched
// workbook of ours is.
type Keep struct {
	Label  string // goes into the name of the copy, with the time now
	Folder string // made if need be; if it is empty, or there is no Label, the copy stays beside the file
}

// SaveKeeping is Save with a choice of what is kept.
func SaveKeeping(ctx context.Context, path string, keep Keep, write func(*bytes.Buffer) error) (Saved, error) {
	return system.saveKeeping(ctx, path, keep, write)
}

// CreateUnfilled is Create for an input workbook, with the mark that Unfilled knows. It may change data.
func CreateUnfilled(ctx context.Context, path string, data []byte) error {
	data, err := seal(data, unfilledPrefix)
	if err != nil {
		return err
	}
	return Create(ctx, path, data)
}

// Restore gives a file that was set aside its name back, if that is free.
func Restore(ctx context.Context, aside, path string) error {
	return system.retry(ctx, func() error { return system.renameNew(aside, path) })
}

// Create writes a new file, without a seal. If the name is taken, the error wraps fs.ErrExist.
func Create(ctx context.Context, path string, data []byte) error {
	return system.put(ctx, path, data, system.renameNew)
}

// Replace writes a file of the program's own, such as a log, over whatever has that name.
func Replace(ctx context.Context, path string, data []byte) error {
	return system.put(ctx, path, data, system.rename)
}

// SetAside renames a file after the label and the time it was last changed, and returns its new path.
func SetAside(ctx context.Context, path, label string) (string, error) {
	var aside string
	err := system.retry(ctx, func() (err error) {
		aside, err = system.setAside(path, label)
		return err
	})
	return aside, err
}

func (d disk) save(ctx context.Context, path string, write func(io.Writer) error) (Saved, error) {
	return d.saveKeeping(ctx, path, Keep{}, func(book *bytes.Buffer) error { return write(book) })
}

func (d disk) saveKeeping(ctx context.Context, path string, keep Keep, write func(*bytes.Buffer) error) (Saved, error) {
	target, err := filepath.EvalSymlinks(path)
	if err == nil && isLink(path) {
		path = target
	}
	if err := d.writable(path); err != nil {
		return Saved{}, err
	}
	var book bytes.Buffer
	if err := write(&book); err != nil {
		return Saved{}, err
	}
	data, err := seal(book.Bytes(), sealPrefix)
	if err != nil {
		return Saved{}, err
	}
	temp, err := d.writeTemp(ctx, path, data)
	if err != nil {
		return Saved{}, err
	}
	defer discard(temp)

	saved := Saved{Path: path}
	obstacle := obstacleTo(path)
	if obstacle == "" {
		saved.Notices, err = d.install(ctx, temp, path, keep)
		if err == nil {
			saved.Notices = append(saved.Notices, LengthNotices(path)...)
			return saved, nil
		}
		obstacle = fmt.Sprintf("could not be replaced (%v); it may be open in Excel", Cause(err))
	}
	if err := ctx.Err(); err != nil {
		return Saved{}, err
	}
	err = d.retry(ctx, func() (err error) {
		saved.Path, err = d.renameLabelled(temp, path, "new", d.now())
		return err
	})
	if err != nil {
		return Saved{}, writeError(path, err)
	}
	saved.Diverted = true
	saved.Notices = append(saved.Notices, fmt.Sprintf("%s %s. It is left as it was, and the new workbook is %s.",
		filepath.Base(path), obstacle, filepath.Base(saved.Path)))
	saved.Notices = append(saved.Notices, LengthNotices(saved.Path)...)
	return saved, nil
}

// put writes data under a temporary name and moves it to path.
func (d disk) put(ctx context.Context, path string, data []byte, move func(from, to string) error) error {
	if err := d.writable(path); err != nil {
		return err
	}
	temp, err := d.writeTemp(ctx, path, data)
	if err != nil {
		return err
	}
	defer discard(temp)
	if err := d.retry(ctx, func() error { return move(temp, path) }); err != nil {
		return writeError(path, err)
	}
	return nil
}

// Held reports whether Save would now have to leave the file at path as it is.
func Held(path string) bool {
	if obstacleTo(path) != "" {
		return true
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0) // Windows refuses this while Excel has the file
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return f.Close() != nil
}

// obstacleTo says why the file at path should not be replaced now, as the rest of a sentence that starts with
// its name. It is empty if nothing is in the way.
//
// Windows refuses to replace an open workbook, but other systems do not, and its next save would then
// overwrite the new one. So the lock files of Excel and LibreOffice are heeded everywhere.
func obstacleTo(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	dir, name := filepath.Split(path)
	for _, lock := range []string{"~$" + name, ".~lock." + name + "#"} {
		if _, err := os.Lstat(dir + lock); err == nil {
			return fmt.Sprintf("is open in Excel or LibreOffice (if it is not, delete the hidden file %s)", lock)
		}
	}
	if info.Mode().Perm()&0o222 == 0 {
		return "is read-only"
	}
	return ""
}

// Cause strips the operation and paths from a file error, leaving such as "permission denied".
func Cause(err error) error {
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// writeError names the file that the user asked for, not a temporary one.
func writeError(path string, err error) error {
	return &fs.PathError{Op: "write", Path: path, Err: Cause(err)}
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}
