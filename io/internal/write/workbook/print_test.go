package workbook_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

func TestATableStartsPagesWhereItIsAsked(t *testing.T) {
	book := workbook.New("")
	list := book.List("Groups", workbook.Columns("Group")...)
	for _, size := range []int{2, 3, 1, 0} {
		list.NewPage()
		for range size {
			list.Add(workbook.Count(size))
		}
	}
	var after []string
	for _, m := range regexp.MustCompile(`<brk id="(\d+)"`).FindAllStringSubmatch(open(t, book).Parts["xl/worksheets/sheet1.xml"], -1) {
		after = append(after, m[1])
	}
	if want := []string{"3", "6"}; !slices.Equal(after, want) {
		t.Errorf("pages end after the rows %q, want %q", after, want)
	}
}
