package dlx_test

import (
	"context"
	"fmt"

	"github.com/cahier-go/cahier/lib/dlx"
	"github.com/cahier-go/cahier/lib/textin"
)

func ExampleProblem_Secondary() {
	p := dlx.New("talk", "exam")
	p.Secondary("Monday", "Tuesday", "Friday") // a day may stay free
	p.Row("talk", "Monday")
	p.Row("talk", "Friday")
	p.Row("exam", "Monday")
	r, _ := dlx.Solve(context.Background(), p, dlx.Options{Find: dlx.All})
	fmt.Println(r.Count, p.Describe(r.Solution...))
	// Output: 1 {talk Friday} {exam Monday}
}

func ExampleLinks() {
	p, _ := dlx.ReadDLX(textin.FromString("a b c\na b\nb c\nc\n"))
	links := dlx.NewLinks(p)
	_ = links.Cover("a")
	fmt.Println(links)
	links.Uncover()
	fmt.Println(links)
	// Output:
	// b: [1], c: [1 2]
	// a: [0], b: [0 1], c: [1 2]
}
