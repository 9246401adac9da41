package show_test

import (
	"github.com/cahier-go/cahier/render/show"
)

func ExampleTable() {
	show.Table([]string{"n", "solutions"}, [][]int{{4, 2}, {8, 92}})
	// Output:
	// n  solutions
	// 4          2
	// 8         92
}

func ExampleDigraph() {
	show.Digraph([][2]string{{"s", "a"}, {"s", "t"}, {"a", "t"}})
	// Output:
	// [A graph of 3 nodes and 3 edges]
	// s → a, t
	// a → t
	// t
}

func ExampleTree() {
	show.Tree("", func(word string) []string {
		if len(word) == 2 {
			return nil
		}
		return []string{word + "0", word + "1"}
	})
	// Output:
	// [A tree of 7 nodes]
	// •
	//   0
	//     00
	//     01
	//   1
	//     10
	//     11
}

func ExampleBars() {
	show.Bars("Nodes", []string{"plain", "MAC"}, []int{876, 20})
	// Output:
	// [Nodes]
	// series 1: (plain, 876) (MAC, 20)
}

func ExampleLive() {
	best := show.Live("searching")
	best.Update(42)
	// Output:
	// searching
	// 42
}
