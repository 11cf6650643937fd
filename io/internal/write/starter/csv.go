package starter

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"path"
)

// csvFiles gives the workbook as the files of a folder.
func (w workbook) csvFiles(folder string) (map[string][]byte, error) {
	files := map[string][]byte{path.Join(folder, "README.md"): []byte(w.purpose + " All the data is invented.\n")}
	for _, t := range w.tables {
		records := make([][]string, 1+len(t.rows))
		for _, c := range t.columns {
			records[0] = append(records[0], c.header)
		}
		for i, row := range t.rows {
			for _, value := range row {
				records[1+i] = append(records[1+i], fmt.Sprint(value))
			}
		}
		var file bytes.Buffer
		if err := csv.NewWriter(&file).WriteAll(records); err != nil {
			return nil, err
		}
		files[path.Join(folder, t.name+".csv")] = file.Bytes()
	}
	return files, nil
}
