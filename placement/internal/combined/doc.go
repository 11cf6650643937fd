// Package combined is only tests. They draw problems whose features are chosen independently of each other, plan and settle
// them through the released names of package placement, and check the results from the data alone.
//
// To add a feature, write a method of draw in features_test.go and list it in features. If it brings a limit, check that in
// check_test.go; if it has names or indices, carry them over in rename_test.go. Each feature has a random series of its own,
// so a new one changes no other's draws.
//
//	go test ./placement/internal/combined -seeds 0-20000
//	go test ./placement/internal/combined -seeds 0-300 -size 8
//	go test ./placement/internal/combined -seeds 1234 -v     # prints the problem
package combined
