package job

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
)

func TestKeyFollowsTheLaterDates(t *testing.T) {
	key := func(day string) string { return Flags{Values: map[string]string{input.LaterFrom: day}}.Key("") }
	if key("2024-02-01") != key("1 Feb 2024") || key("2024-02-01") == key("2024-02-02") || key("2024-02-01") == (Flags{}).Key("") {
		t.Error("the key should change with the day, and not with how it is written")
	}
}
