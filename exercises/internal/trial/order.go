package trial

// A Task is a kind of work for the judge.
type Task int

// The tasks.
const (
	ListParts     Task = iota // report each part, without running it
	RunParts                  // run the parts from Part on
	ShrinkFailure             // shrink the failure of Part on Instance
)

// An Order is what the grader asks of the judge.
type Order struct {
	Task           Task
	Exercise       string // "ch01.CountAttacks"
	Seed           string
	Part, Instance int
}

// A Report is a line of the judge's output.
type Report struct {
	Part   int
	Result PartResult
}
