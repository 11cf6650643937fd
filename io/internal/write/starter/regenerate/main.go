// Regenerate writes the templates and samples into the repository whose root it is given.
// Run it with: go generate ./io/internal/write/starter
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/hedgeplan/hedgeplan/io/internal/write/starter"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: regenerate ROOT")
	}
	files, err := starter.KeptFiles()
	if err != nil {
		log.Fatal(err)
	}
	for name, data := range files {
		path := filepath.Join(os.Args[1], name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
