//go:build windows

// Hold runs a command while it keeps files open, as other Windows programs do, and exits with the command's code.
//
//	hold briefly FILE COMMAND...    shares FILE with nobody, for a moment
//	hold locked FILE COMMAND...     shares it with nobody, to the end
//	hold editing FILE COMMAND...    lets others only read it, as Excel does
//	hold scanning FOLDER COMMAND... opens each new file in FOLDER for a moment, as a virus scanner does
package main

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"golang.org/x/sys/windows"
)

const (
	moment   = 700 * time.Millisecond
	shareNot = 0
)

func main() {
	if len(os.Args) < 4 {
		log.Fatal("usage: hold briefly|locked|editing|scanning PATH COMMAND...")
	}
	if err := hold(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
	command := exec.Command(os.Args[3], os.Args[4:]...)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	err := command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		os.Exit(exit.ExitCode())
	} else if err != nil {
		log.Fatal(err)
	}
}

func hold(how, path string) (err error) {
	switch how {
	case "briefly":
		err = openForAMoment(path, shareNot)
	case "locked":
		_, err = open(path, windows.GENERIC_READ, shareNot)
	case "editing":
		_, err = open(path, windows.GENERIC_READ|windows.GENERIC_WRITE, windows.FILE_SHARE_READ)
	case "scanning":
		go scan(path)
	default:
		err = errors.New("no such way to hold a file: " + how)
	}
	return err
}

func open(path string, access, share uint32) (windows.Handle, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return 0, err
	}
	return windows.CreateFile(name, access, share, nil, windows.OPEN_EXISTING, 0, 0)
}

func openForAMoment(path string, share uint32) error {
	handle, err := open(path, windows.GENERIC_READ, share)
	if err == nil {
		time.AfterFunc(moment, func() { _ = windows.CloseHandle(handle) })
	}
	return err
}

// scan does not pause, so as to catch a file that is there for only an instant.
func scan(folder string) {
	seen := map[string]bool{}
	for {
		entries, _ := os.ReadDir(folder)
		for _, e := range entries {
			if !seen[e.Name()] {
				seen[e.Name()] = openForAMoment(filepath.Join(folder, e.Name()), windows.FILE_SHARE_READ|windows.FILE_SHARE_WRITE) == nil
			}
		}
	}
}
