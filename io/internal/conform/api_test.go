// Package conform checks the module as a whole: that its released API still stands, and that no type has grown too large.
// It holds only tests.
//
// testdata/released.txt has a line for each thing that a released commit lets a program rely on. Never remove one.
// At a release, add those of its checkout:
//
//	go test ./io/internal/conform -run ReleasedAPI -add /path/to/checkout
package conform

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	_ "github.com/hedgeplan/hedgeplan/io/cli" // it imports every public package, so a change to one runs the test again
)

var add = flag.String("add", "", "the `folder` of a release, whose API is added to the list")

const (
	root     = "../../.."
	module   = "github.com/hedgeplan/hedgeplan/"
	listFile = "testdata/released.txt"

	// smallStruct is the most fields of a struct that a program is expected to write without their names.
	smallStruct = 6
)

var public = []string{"adwords", "placement", "placement/numeral", "templates", "io/cli"}

func TestReleasedAPIStillStands(t *testing.T) {
	text, err := os.ReadFile(listFile)
	if err != nil {
		t.Fatal(err)
	}
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if *add != "" {
		released = slices.Compact(slices.Sorted(slices.Values(append(released, features(t, *add)...))))
		if err := os.WriteFile(listFile, []byte(strings.Join(released, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if len(released) == 0 {
		t.Fatal("the list is empty")
	}
	now := features(t, root)
	for _, feature := range released {
		if !slices.Contains(now, feature) {
			t.Errorf("gone or changed: %s", feature)
		}
	}
}

// features lists what the public packages of the module in dir offer.
func features(t *testing.T, dir string) []string {
	l := &lister{publicName: map[string]string{}}
	var objects []types.Object
	for _, pkg := range load(t, dir) {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				objects = append(objects, object)
				if alias, is := object.Type().(*types.Alias); is && alias.Obj() == object {
					l.publicName[types.Unalias(alias).String()] = alias.String()
				}
			}
		}
	}
	for _, object := range objects {
		l.list(object)
	}
	return l.lines
}

// load compiles the public packages that the module in dir has, and reads their types.
func load(t *testing.T, dir string) (packages []*types.Package) {
	command := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}}={{.Export}}", "./io/cli")
	command.Dir, command.Stderr = dir, os.Stderr
	out, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		compiled[path] = file
	}
	from := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range public {
		if compiled[module+path] == "" {
			continue
		}
		pkg, err := from.Import(module + path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, pkg)
	}
	return packages
}

// A lister writes each type by its public name, so that one may move behind an alias.
type lister struct {
	publicName map[string]string
	lines      []string
}

var ourType = regexp.MustCompile(regexp.QuoteMeta(module) + `[\w/]+\.\w+`)

func (l *lister) add(format string, args ...any) {
	l.lines = append(l.lines, ourType.ReplaceAllStringFunc(fmt.Sprintf(format, args...), func(name string) string {
		if alias, moved := l.publicName[name]; moved && strings.Contains(name, "/internal/") {
			name = alias
		}
		return strings.TrimPrefix(name, module)
	}))
}

func (l *lister) list(object types.Object) {
	name := object.Pkg().Path() + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		l.add("%s const %s = %s", name, object.Type(), object.Val().ExactString())
	case *types.Var:
		l.add("%s var %s", name, object.Type())
	case *types.Func:
		l.add("%s %s", name, signature(object))
	default:
		l.listType(name, types.Unalias(object.Type()))
	}
}

func (l *lister) listType(name string, t types.Type) {
	if s, is := t.Underlying().(*types.Struct); is {
		l.listFields(name, s)
	} else {
		l.add("%s type %s", name, t.Underlying())
	}
	if types.Comparable(t) {
		l.add("%s is comparable", name)
	}
	for receiver, form := range map[types.Type]string{t: "%s.%s %s", types.NewPointer(t): "%s.%s on a pointer %s"} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				l.add(form, name, method.Obj().Name(), signature(method.Obj().(*types.Func)))
			}
		}
	}
}

func (l *lister) listFields(name string, s *types.Struct) {
	l.add("%s type struct", name)
	var exported []string
	for field := range s.Fields() {
		if field.Exported() {
			exported = append(exported, field.Name())
			l.add("%s.%s field %s", name, field.Name(), field.Type())
		}
	}
	if len(exported) == s.NumFields() && len(exported) <= smallStruct {
		l.add("%s unkeyed {%s}", name, strings.Join(exported, ", "))
	}
}

// signature leaves out the names of the parameters, on which no caller depends.
func signature(f *types.Func) *types.Signature {
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var list []*types.Var
		for v := range tuple.Variables() {
			list = append(list, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(list...)
	}
	s := f.Signature()
	return types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
}
