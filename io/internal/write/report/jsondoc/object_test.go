package jsondoc

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"
)

func TestEncode(t *testing.T) {
	var b strings.Builder
	err := encode(&b, object{
		field{"absent", 1}.If(false), {"text", "<a>\n"}, {"tiny", 1e-7}, {"zero", math.Copysign(0, -1)}, {"infinite", math.Inf(1)},
		applies("unknown", math.NaN()), {"none", object(nil)}, {"no list", list{}},
		{"list", each([]bool{false, true}, func(_ int, on bool) object { return object{field{"on", on}.If(on)} })},
	})
	const want = `{"text":"<a>\n","tiny":1e-7,"zero":0,"infinite":null,"none":null,"no list":[],"list":[{},{"on":true}]}` + "\n"
	if b.String() != want || err != nil {
		t.Errorf("got %s and %v, want %s", &b, err, want)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestEncodeReportsAFailedWrite(t *testing.T) {
	if err := encode(fullDisk{}, object{{"format", 1}}); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}
