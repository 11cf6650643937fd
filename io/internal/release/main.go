// Release builds the archives for Windows, macOS and Linux, and their checksums, into .dist.
// Run it from the root of a clone:
//
//	go run ./io/internal/release
//
// The version is what git describes, so that it cannot differ from the source: tag the commit first.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	allTargets      = "windows/amd64,windows/arm64,darwin/amd64,darwin/arm64,linux/amd64,linux/arm64"
	versionVariable = "github.com/hedgeplan/hedgeplan/io/internal/run/job.release"
	checksumsFile   = "SHA256SUMS"
)

// A release is one commit, to be built from the clone at root.
type release struct {
	root, version string
	time          time.Time // of the commit, which every file gets so that a second build is the same
	// portable builds without cgo and without this machine's paths. That compiles every package afresh,
	// which a test cannot wait for.
	portable bool
}

func main() {
	log.SetFlags(0)
	out := flag.String("o", ".dist", "the folder for the archives")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Parse()
	r, err := describe(".")
	if err == nil {
		err = r.build(*out, strings.Split(*targets, ","))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func describe(dir string) (release, error) {
	root, err1 := output(dir, nil, "git", "rev-parse", "--show-toplevel")
	version, err2 := output(dir, nil, "git", "describe", "--tags", "--always", "--dirty")
	stamp, err3 := output(dir, nil, "git", "log", "-1", "--format=%ct")
	if err := errors.Join(err1, err2, err3); err != nil {
		return release{}, fmt.Errorf("a release is built in a git clone: %w", err)
	}
	seconds, err := strconv.ParseInt(stamp, 10, 64)
	return release{root, version, time.Unix(seconds, 0).UTC(), true}, err
}

// output runs a command in dir, with additions to the environment.
func output(dir string, env []string, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

func (r release) build(out string, targets []string) error {
	documents, err := r.documents()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		name, data, err := r.archive(target, documents)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), data, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, checksumsFile), sums, 0o666)
}

// documents are the manual, the templates and the samples. Only files that git tracks are taken,
// so that no result or private workbook lying beside them is published.
func (r release) documents() ([]entry, error) {
	list, err := output(r.root, nil, "git", "ls-files", "-z", "README.md", "docs", "samples", "templates", ":!*.go")
	if err != nil {
		return nil, err
	}
	var entries []entry
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == 0 }) {
		data, err := os.ReadFile(filepath.Join(r.root, name))
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{name, data, 0o644})
	}
	return entries, nil
}

func (r release) archive(target string, documents []entry) (name string, data []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	program, err := r.compile(system, processor)
	if err != nil {
		return "", nil, err
	}
	binary, extension, pack := "hedgeplan", ".tar.gz", packTar
	if system == "windows" {
		binary, extension, pack = "hedgeplan.exe", ".zip", packZip
	}
	version, systemName := strings.ReplaceAll(r.version, "/", "-"), strings.Replace(system, "darwin", "macos", 1)
	folder := strings.Join([]string{"hedgeplan", version, systemName, processor}, "-")
	data, err = pack(folder, append([]entry{{binary, program, 0o755}}, documents...), r.time)
	return folder + extension, data, err
}

func (r release) compile(system, processor string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "hedgeplan-release")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "program")
	env := []string{"GOOS=" + system, "GOARCH=" + processor}
	args := []string{"build", "-ldflags", "-s -w -X " + versionVariable + "=" + r.version, "-o", path}
	if r.portable {
		env, args = append(env, "CGO_ENABLED=0"), append(args, "-trimpath")
	}
	if _, err := output(r.root, env, "go", args...); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
