//go:build !windows

package cli

// ownsWindow reports whether the terminal window will close with the program. Only on Windows does it.
func ownsWindow() bool { return false }

// rawCommandLine is empty: only on Windows does a program split its own command line.
func rawCommandLine() string { return "" }
