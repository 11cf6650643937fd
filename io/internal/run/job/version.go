package job

import "runtime/debug"

// release is set by the release builder, through the linker.
var release string

// Version names this build: its release, or else the commit that Go recorded in it.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development build"
}
