package cli

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/term"
)

// ownsWindow reports whether the console will close with the program, as after a drop on the .exe or a
// double click: no other process, such as a command prompt, is attached to it.
func ownsWindow() bool {
	list := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleProcessList")
	if list.Find() != nil || !term.IsTerminal(int(os.Stdin.Fd())) {
		return false
	}
	var processes [2]uint32
	count, _, _ := list.Call(uintptr(unsafe.Pointer(&processes[0])), uintptr(len(processes)))
	return count == 1
}

// rawCommandLine is the command line before it was split into arguments.
func rawCommandLine() string { return windows.UTF16PtrToString(windows.GetCommandLine()) }
